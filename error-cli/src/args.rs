//! The command line. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum, value_parser};
use error_locale::language::{Tag, conventional_name};

use crate::import::Dialect;

/// Checks locales, and diffs, documents, exports and imports error catalogs
#[derive(Debug, Parser)]
#[command(name = "cargo-api-error", bin_name = "cargo api-error", version)]
#[command(after_help = "\
Examples:
  cargo api-error init --locales en,de
  cargo api-error check
  cargo api-error sync
  cargo api-error rename no-stock out-of-stock
  cargo api-error diff released.json errors.json
  cargo api-error docs errors.json --out errors.html
  cargo api-error export errors.json --out errors.ts
  cargo api-error import config/locales/*.yml --root errors.messages --status 422 --out .

Exit status: 0 when clean, 1 on findings, 2 on misuse or input that cannot be read.")]
pub(crate) enum Command {
    /// Write what a crate lacks of `build.rs` and its locale folders
    #[command(after_help = "\
Examples:
  cargo api-error init --locales en,de
  cargo api-error init crates/api

It changes no file that is there.")]
    Init(Init),
    /// Check Fluent files, with no Rust build
    #[command(after_help = "\
Examples:
  cargo api-error check
  cargo api-error check --catalog errors.json --locale fr
  cargo api-error check translations --source-locale en-US --format json

Exits with 1 on an error or a warning. A note changes nothing.")]
    Check(Check),
    /// Write the messages that the build misses, in every locale, and keep the lock file
    #[command(after_help = "\
Examples:
  cargo api-error sync
  cargo api-error sync --dry-run --all-features
  cargo api-error sync --package orders -- --offline
  cargo api-error sync --accept out-of-stock --locale de
  cargo api-error sync --prune

Exits with 1 if the build would still fail, or if a dry run has something to add.")]
    Sync(crate::sync::Options),
    /// Rename a key and the references to it, in every locale and in the lock file
    #[command(after_help = "\
Examples:
  cargo api-error rename no-stock out-of-stock
  cargo api-error rename -- -shop -brand crates/api

A draft or a stand-in under the new key makes way. Any other text there stops it.")]
    Rename(Rename),
    /// List what changed between two catalogs, and fail if a client could break
    #[command(after_help = "\
Examples:
  git show v1.0.0:errors.json > released.json
  cargo api-error diff released.json errors.json

Exits with 1 on a removed code, a changed status, or a dropped or retyped parameter.")]
    Diff(Diff),
    /// Write a catalog as a reference, in Markdown or as one HTML page
    #[command(after_help = "\
Examples:
  cargo api-error docs errors.json > ERRORS.md
  cargo api-error docs errors.json --openapi openapi.json --out errors.html")]
    Docs(Docs),
    /// Write a catalog as TypeScript types, or as each language's messages by code
    #[command(after_help = "\
Examples:
  cargo api-error export errors.json --out errors.ts
  cargo api-error export errors.json --format json > messages.json")]
    Export(Export),
    /// Turn Rails, rust-i18n, i18next, ICU or Java catalogs into Rust enums and Fluent files
    #[command(after_help = "\
Examples:
  cargo api-error import config/locales/exceptions.en.yml --out .
  cargo api-error import en.yml de.yml --root errors.messages --status 422 --out my-crate
  cargo api-error import locales/*/errors.json --from i18next --status 400 --out .

Exits with 1 if the files were written but something could not be carried over.")]
    Import(Import),
}

#[derive(Debug, Args)]
pub(crate) struct Init {
    /// A crate [default: the crate you are in]
    pub(crate) dir: Option<PathBuf>,
    /// The languages that get a folder [default: the source locale]
    #[arg(long, value_name = "TAG", value_parser = tag, value_delimiter = ',')]
    pub(crate) locales: Vec<Tag>,
}

#[derive(Debug, Args)]
pub(crate) struct Check {
    /// A crate, a workspace or a folder of locales [default: the one you are in]
    pub(crate) dir: Option<PathBuf>,
    /// Also exit with 1 on a stand-in or an unreviewed draft
    #[arg(long)]
    pub(crate) strict: bool,
    /// A catalog, to know each error's parameters and find unused keys and untranslated titles
    #[arg(long, value_name = "FILE")]
    pub(crate) catalog: Option<PathBuf>,
    /// Report on these locales only
    #[arg(long, value_name = "TAG", value_parser = tag, value_delimiter = ',')]
    pub(crate) locale: Vec<Tag>,
    /// The locale that the others translate, in place of the manifest's `source-locale`
    #[arg(long, value_name = "TAG", value_parser = tag)]
    pub(crate) source_locale: Option<Tag>,
    /// Locales that may lack messages, or `*`, besides the manifest's `incomplete`
    #[arg(long, value_name = "TAG", value_parser = tag_or_any, value_delimiter = ',')]
    pub(crate) incomplete: Vec<Tag>,
    /// Fluent functions that the application registers, besides the manifest's `functions`
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub(crate) functions: Vec<String>,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: ReportFormat,
}

#[derive(Debug, Args)]
pub(crate) struct Rename {
    /// The key as it is now
    pub(crate) old: String,
    /// The key that it is to have
    pub(crate) new: String,
    /// A crate, a workspace or a folder of locales [default: the one you are in]
    pub(crate) dir: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Diff {
    /// The catalog that clients rely on
    pub(crate) old: PathBuf,
    /// The catalog that is to replace it
    pub(crate) new: PathBuf,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: ReportFormat,
}

#[derive(Debug, Args)]
pub(crate) struct Docs {
    #[command(flatten)]
    pub(crate) files: Conversion,
    /// The service's OpenAPI document, in JSON, for each error's endpoints and example body
    #[arg(long, value_name = "FILE")]
    pub(crate) openapi: Option<PathBuf>,
    /// What to write [default: html if FILE ends in .html, else markdown]
    #[arg(long, value_enum)]
    format: Option<DocsFormat>,
}

#[derive(Debug, Args)]
pub(crate) struct Export {
    #[command(flatten)]
    pub(crate) files: Conversion,
    /// What to write [default: json if FILE ends in .json, else typescript]
    #[arg(long, value_enum)]
    format: Option<ExportFormat>,
}

#[derive(Debug, Args)]
pub(crate) struct Conversion {
    /// The catalog, as `Catalog::to_json` writes it
    pub(crate) catalog: PathBuf,
    /// Write or replace this file [default: standard output]
    #[arg(long, value_name = "FILE")]
    pub(crate) out: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Import {
    /// YAML, JSON, ARB or `.properties` files, in one language or several
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The crate that gets `src/errors.rs` and `locales/<tag>/errors.ftl`
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
    /// The library that the files were written for [default: the one that they show]
    #[arg(long, value_enum, value_name = "DIALECT")]
    pub(crate) from: Option<Dialect>,
    /// Import only this subtree, given as keys joined by dots
    #[arg(long, value_name = "PATH")]
    pub(crate) root: Option<String>,
    /// The status of entries that have none [default: 500, with a warning]
    #[arg(long, value_parser = value_parser!(u16).range(400..=599))]
    pub(crate) status: Option<u16>,
    /// The language that defines the errors [default: the manifest's, else English]
    #[arg(long, value_name = "TAG", value_parser = tag)]
    pub(crate) source_locale: Option<Tag>,
    /// The language of files that do not say theirs [default: the source's]
    #[arg(long, value_name = "TAG", value_parser = tag)]
    pub(crate) locale: Option<Tag>,
    /// Replace files that exist
    #[arg(long)]
    pub(crate) force: bool,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: ReportFormat,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum ReportFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum DocsFormat {
    Markdown,
    Html,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum ExportFormat {
    Typescript,
    Json,
}

/// Prints help or a usage error itself, and then exits.
pub(crate) fn parse(arguments: impl IntoIterator<Item = OsString>) -> Command {
    // Cargo passes the subcommand's name on as the first argument.
    let own =
        arguments.into_iter().enumerate().filter(|(at, word)| *at != 1 || word != "api-error");
    Command::parse_from(own.map(|(_, word)| word))
}

impl Conversion {
    fn out_ends_in(&self, wanted: &str) -> bool {
        let extension = self.out.as_ref().and_then(|path| path.extension());
        extension.is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }
}

impl Docs {
    pub(crate) fn format(&self) -> DocsFormat {
        let is_page = self.files.out_ends_in("html") || self.files.out_ends_in("htm");
        self.format.unwrap_or(if is_page { DocsFormat::Html } else { DocsFormat::Markdown })
    }
}

impl Export {
    pub(crate) fn format(&self) -> ExportFormat {
        let is_json = self.files.out_ends_in("json");
        self.format.unwrap_or(if is_json { ExportFormat::Json } else { ExportFormat::Typescript })
    }
}

pub(crate) fn tag(name: &str) -> Result<Tag, &'static str> {
    conventional_name(name)
        .map(|(_, tag)| tag)
        .ok_or("write a language tag, such as `en` or `pt-BR`")
}

fn tag_or_any(name: &str) -> Result<Tag, &'static str> {
    if name == "*" { Ok(Tag::ANY) } else { tag(name) }
}
