//! Reads `#[api_error(...)]`. Each value keeps its span, for the errors of later stages.

use darling::ast::NestedMeta;
use darling::util::{Flag, SpannedValue};
use darling::{Error, FromMeta, Result};
use error_locale::diagnostic::{closest, listed};
use error_locale::http_status;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Meta, Path, Token, Type};

use crate::errors::Errors;

pub(crate) const LEVELS: [&str; 5] = ["off", "debug", "info", "warn", "error"];

/// What an enum takes, and a struct as well as [`VariantAttrs`].
#[derive(Default, FromMeta)]
pub(crate) struct TypeAttrs {
    pub(crate) code_prefix: Option<LitStr>,
    pub(crate) key_prefix: Option<LitStr>,
    pub(crate) code_case: Option<LitStr>,
    pub(crate) locales: Option<LitStr>,
    #[darling(rename = "crate")]
    pub(crate) krate: Option<Path>,
    pub(crate) response: Option<List<Ident>>,
    /// Marks the runtime's own errors.
    #[darling(rename = "__builtin")]
    pub(crate) builtin: Flag,
}

/// What a variant takes. An enum takes those of [`DEFAULTS`].
#[derive(Default, FromMeta)]
pub(crate) struct VariantAttrs {
    pub(crate) status: Option<SpannedValue<Status>>,
    pub(crate) code: Option<SpannedValue<Code>>,
    pub(crate) title: Option<LitStr>,
    pub(crate) key: Option<LitStr>,
    pub(crate) detail: Option<LitStr>,
    pub(crate) untranslated: Option<SpannedValue<bool>>,
    pub(crate) display: Option<SpannedValue<bool>>,
    pub(crate) transparent: Flag,
    pub(crate) internal: Flag,
    pub(crate) with: Option<Path>,
    pub(crate) may_return: Option<List<Type>>,
    pub(crate) link: Option<LitStr>,
    #[darling(multiple)]
    pub(crate) header: Vec<List<Pair>>,
    #[darling(multiple)]
    pub(crate) meta: Vec<List<Pair>>,
    pub(crate) pointer: Option<LitStr>,
    pub(crate) parameter: Option<LitStr>,
    pub(crate) log: Option<LitStr>,
    pub(crate) shared_code: Flag,
    #[darling(multiple)]
    pub(crate) upstream_code: Vec<SpannedValue<Code>>,
    #[darling(multiple)]
    pub(crate) upstream_status: Vec<SpannedValue<Status>>,
    pub(crate) upstream_fallback: Flag,
}

#[derive(Default, FromMeta)]
pub(crate) struct FieldAttrs {
    pub(crate) rename: Option<LitStr>,
    pub(crate) param: Flag,
    pub(crate) sensitive: Flag,
    pub(crate) header: Option<LitStr>,
}

const ON_TYPE: &[&str] =
    &["code_prefix", "key_prefix", "code_case", "locales", "crate", "response", "__builtin"];
const DEFAULTS: &[&str] = &["status", "link", "log", "meta", "untranslated", "display"];
const ON_VARIANT: &[&str] = &[
    "code",
    "title",
    "key",
    "detail",
    "transparent",
    "internal",
    "with",
    "may_return",
    "header",
    "pointer",
    "parameter",
    "shared_code",
    "upstream_code",
    "upstream_status",
    "upstream_fallback",
];
const ON_FIELD: &[&str] = &["rename", "param", "sensitive", "header"];
const REPEATABLE: &[&str] = &["header", "meta", "upstream_code", "upstream_status"];

/// What follows an attribute's name.
fn form(name: &str) -> &'static str {
    match name {
        "status" | "upstream_status" => " = 404",
        "with" => " = function",
        "header" => r#" = "name""#,
        "untranslated" | "display" | "transparent" | "internal" | "shared_code"
        | "upstream_fallback" | "param" | "sensitive" => "",
        _ => r#" = "…""#,
    }
}

/// One `name` or `name = value` or `name(...)`.
pub(crate) struct Setting {
    pub(crate) name: String,
    pub(crate) span: Span,
    meta: NestedMeta,
}

/// The settings of an item, each already known to belong there.
pub(crate) struct Settings(pub(crate) Vec<Setting>);

#[derive(Clone, Copy)]
pub(crate) enum Position {
    Enum,
    Struct,
    Variant,
    Field,
}

impl Position {
    fn names(self) -> &'static [&'static [&'static str]] {
        match self {
            Self::Enum => &[ON_TYPE, DEFAULTS],
            Self::Struct => &[ON_TYPE, DEFAULTS, ON_VARIANT],
            Self::Variant => &[DEFAULTS, ON_VARIANT],
            Self::Field => &[ON_FIELD],
        }
    }

    fn takes(self, name: &str) -> bool {
        self.names().iter().any(|names| names.contains(&name))
    }

    fn help_for(self, name: &str) -> String {
        // What other libraries call an error's text.
        if matches!(name, "message" | "msg" | "text" | "description")
            && !matches!(self, Self::Field)
        {
            return r#"write the text in the locales, or give the variant `untranslated, detail = "…"`"#.to_owned();
        }
        let homes =
            [(Self::Variant, "a variant"), (Self::Enum, "the enum"), (Self::Field, "a field")];
        let known = || {
            self.names().iter().copied().flatten().copied().filter(|name| !name.starts_with('_'))
        };
        match (homes.iter().find(|(home, _)| home.takes(name)), closest(name, known())) {
            (Some((_, home)), _) => format!("put it on {home}"),
            (None, Some(known)) => format!("did you mean `{known}`?"),
            (None, None) => format!("the attributes here are {}", listed(known())),
        }
    }
}

impl Settings {
    pub(crate) fn read(attributes: &[Attribute], position: Position, errors: &mut Errors) -> Self {
        let mut settings = Vec::new();
        for attribute in
            attributes.iter().filter(|attribute| attribute.path().is_ident("api_error"))
        {
            let metas = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
            let report = |error: syn::Error| {
                errors.with_help(
                    error.span(),
                    error,
                    r#"write `#[api_error(status = 404, title = "…")]`"#,
                );
            };
            for meta in metas.map_err(report).unwrap_or_default() {
                let ident = &meta.path().segments[0].ident;
                let (name, span) = (ident.to_string(), ident.span());
                if position.takes(&name) {
                    settings.push(Setting { name, span, meta: NestedMeta::Meta(meta) });
                } else {
                    errors.with_help(
                        span,
                        format_args!("`{name}` is not an attribute here"),
                        position.help_for(&name),
                    );
                }
            }
        }
        Self(settings)
    }

    /// Splits off the settings that belong to the type as a whole.
    pub(crate) fn take_type_settings(&mut self) -> Self {
        Self(self.0.extract_if(.., |setting| ON_TYPE.contains(&setting.name.as_str())).collect())
    }

    /// The values, and each setting's name and span. A bad value is reported and left out.
    pub(crate) fn parse<T: FromMeta + Default>(
        self,
        errors: &mut Errors,
    ) -> (T, Vec<(String, Span)>) {
        if self.0.is_empty() {
            return (T::default(), Vec::new());
        }
        let (names, metas): (Vec<_>, Vec<_>) =
            self.0.into_iter().map(|setting| ((setting.name, setting.span), setting.meta)).unzip();
        let values = T::from_list(&metas).unwrap_or_else(|_| {
            let mut sound = Vec::new();
            for (index, ((name, span), meta)) in names.iter().zip(metas).enumerate() {
                let is_repeat = names[..index].iter().any(|(earlier, _)| earlier == name);
                match T::from_list(std::slice::from_ref(&meta)) {
                    _ if is_repeat && !REPEATABLE.contains(&name.as_str()) => {
                        errors.with_help(
                            *span,
                            format_args!("`{name}` is given twice"),
                            "keep one",
                        );
                    }
                    Ok(_) => sound.push(meta),
                    // darling's own messages name kinds of token, and no fix.
                    Err(error) if error.to_string().starts_with("Un") => {
                        errors.at(*span, format_args!("this is written `{name}{}`", form(name)));
                    }
                    Err(error) => errors.push(error),
                }
            }
            T::from_list(&sound).unwrap_or_default()
        });
        (values, names)
    }
}

/// A value that `macro_rules!` passed in stands in an invisible group.
fn ungrouped(mut expr: &Expr) -> &Expr {
    while let Expr::Group(group) = expr {
        expr = &group.expr;
    }
    expr
}

#[derive(Clone, Copy)]
pub(crate) struct Status(pub(crate) u16);

impl FromMeta for Status {
    fn from_expr(expr: &Expr) -> Result<Self> {
        let status = match ungrouped(expr) {
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number
                .base10_parse()
                .ok()
                .filter(|status| (400..600).contains(status))
                .ok_or("an error's status is from 400 to 599".to_owned()),
            Expr::Path(path) => status_named(
                &path.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default(),
            ),
            _ => Err("write the status as `404` or `NOT_FOUND`".to_owned()),
        };
        status.map(Self).map_err(|message| Error::custom(message).with_span(expr))
    }
}

fn status_named(name: &str) -> std::result::Result<u16, String> {
    static NAMES: std::sync::LazyLock<Vec<(String, u16)>> =
        std::sync::LazyLock::new(|| http_status::names().collect());
    NAMES.iter().find(|(known, _)| known == name).map(|(_, status)| *status).ok_or_else(|| {
        let suggestion = closest(name, NAMES.iter().map(|(known, _)| known.as_str()));
        let help = suggestion.map_or("write a number from 400 to 599".to_owned(), |known| {
            format!("did you mean `{known}`?")
        });
        format!("`{name}` is not the name of an error status\n   = help: {help}")
    })
}

#[derive(Clone, Default)]
pub(crate) struct Code {
    pub(crate) text: String,
    pub(crate) is_integer: bool,
}

impl FromMeta for Code {
    fn from_expr(expr: &Expr) -> Result<Self> {
        match ungrouped(expr) {
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => {
                Ok(Self { text: number.base10_digits().to_owned(), is_integer: true })
            }
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) if !text.value().is_empty() => {
                Ok(Self { text: text.value(), is_integer: false })
            }
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. })
                if Self::from_expr(expr)?.is_integer =>
            {
                Ok(Self { text: format!("-{}", Self::from_expr(expr)?.text), is_integer: true })
            }
            _ => Err(Error::custom(
                "write the code as a whole number or as a string that is not empty",
            )
            .with_span(expr)),
        }
    }
}

/// `name(a, b)`.
pub(crate) struct List<T>(pub(crate) Vec<T>);

impl<T: syn::parse::Parse> FromMeta for List<T> {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let Meta::List(list) = meta else {
            let example = match meta.path().get_ident().map(Ident::to_string).as_deref() {
                Some("header") => r#"header("name" = "value")"#,
                Some("meta") => r#"meta(name = "value")"#,
                Some("response") => "response(axum_0_8)",
                _ => "may_return(A, B)",
            };
            return Err(Error::custom(format!("this is written `{example}`")).with_span(meta));
        };
        Ok(Self(
            list.parse_args_with(Punctuated::<T, Token![,]>::parse_terminated)?
                .into_iter()
                .collect(),
        ))
    }
}

/// `name = literal` or `"name" = literal`.
#[derive(Clone)]
pub(crate) struct Pair {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The literal's value as text.
    pub(crate) value: String,
    pub(crate) is_string: bool,
}

impl syn::parse::Parse for Pair {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let span = input.span();
        let name = if input.peek(LitStr) {
            input.parse::<LitStr>()?.value()
        } else {
            Ident::parse_any(input)?.unraw().to_string()
        };
        input.parse::<Token![=]>()?;
        let literal: Lit = input.parse()?;
        let value = match &literal {
            Lit::Str(text) => Some(text.value()),
            Lit::Int(number) => Some(number.base10_digits().to_owned()),
            Lit::Float(number) => number
                .base10_parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
                .map(|number| format!("{number:?}")),
            Lit::Bool(flag) => Some(flag.value.to_string()),
            _ => None,
        };
        let value = value.ok_or_else(|| {
            syn::Error::new(Spanned::span(&literal), "write a string, a number, `true` or `false`")
        })?;
        Ok(Self { name, span, value, is_string: matches!(literal, Lit::Str(_)) })
    }
}
