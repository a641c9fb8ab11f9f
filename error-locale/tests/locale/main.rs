//! Reading, checking and compiling Fluent files, without the derive.

mod decompile;
mod encodings;
mod folders;
mod gaps;
mod inheritance;
mod limits;
mod mangled;
mod numbers;
mod patterns;
mod plurals;
mod references;
mod settings;
mod support;
mod syntax_errors;
mod tags;
mod variables;
mod wording;
