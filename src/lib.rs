//! The root package holds the tests and examples. This library compiles and runs the code in the docs.

mod web_docs;
