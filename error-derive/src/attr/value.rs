//! The kinds of value that an attribute takes. Each keeps its span, for the errors of later stages.

use std::sync::LazyLock;

use darling::util::{SpannedValue, path_to_string};
use darling::{Error, FromMeta, Result};
use error_locale::diagnostic::{Diagnostic, closest, meant};
use error_locale::http_status;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, ExprUnary, Ident, Lit, LitStr, Meta, Path, Token, Type, UnOp};

/// What `response(...)` takes. The runtime has a hidden macro of each name.
pub(crate) const FRAMEWORKS: [&str; 6] =
    ["axum_0_8", "actix_web_4", "utoipa_5", "utoipa_6", "aide_0_15", "tonic_0_14"];

/// What `log` takes, in the order in which `error_locale` packs them.
pub(crate) const LOG_LEVELS: [&str; 5] = ["off", "debug", "info", "warn", "error"];

/// The error for a value of the wrong form. darling's own names a kind of token, and no fix.
fn written_as(meta: &Meta, after_name: &str) -> Error {
    let name = path_to_string(meta.path());
    Error::custom(format!("this is written `{name}{after_name}`")).with_span(meta.path())
}

/// Reads a value that darling knows.
fn read_as<T: FromMeta>(meta: &Meta, after_name: &str) -> Result<T> {
    T::from_meta(meta).map_err(|_| written_as(meta, after_name))
}

/// The expression after `=`.
fn expression<'a>(meta: &'a Meta, after_name: &str) -> Result<&'a Expr> {
    match meta {
        Meta::NameValue(pair) => Ok(&pair.value),
        _ => Err(written_as(meta, after_name)),
    }
}

/// A value that `macro_rules!` passed in stands in an invisible group.
fn ungrouped(mut expr: &Expr) -> &Expr {
    while let Expr::Group(group) = expr {
        expr = &group.expr;
    }
    expr
}

pub(super) fn crate_path(meta: &Meta) -> Result<Option<Path>> {
    read_as(meta, r#" = "…""#)
}

pub(super) fn function(meta: &Meta) -> Result<Option<Path>> {
    read_as(meta, " = function")
}

pub(super) fn like_target(meta: &Meta) -> Result<Option<Path>> {
    let form = " = Codes::Variant";
    match ungrouped(expression(meta, form)?) {
        Expr::Path(target) if target.qself.is_none() => Ok(Some(target.path.clone())),
        _ => Err(written_as(meta, form)),
    }
}

pub(super) fn discriminant(meta: &Meta) -> Result<Flag> {
    if matches!(meta, Meta::NameValue(pair) if matches!(ungrouped(&pair.value), Expr::Path(word) if word.path.is_ident("discriminant")))
    {
        return Ok(Flag { span: Some(meta.path().span()) });
    }
    let fault = Diagnostic::new("an enum takes only `code = discriminant`")
        .help("put any other code on a variant");
    Err(Error::custom(fault).with_span(meta.path()))
}

pub(super) fn header_name(meta: &Meta) -> Result<Option<Text>> {
    read_as(meta, r#" = "name""#)
}

/// `name = "text"`.
pub(crate) struct Text {
    pub(crate) value: String,
    pub(crate) span: Span,
}

impl FromMeta for Text {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let literal: LitStr = read_as(meta, r#" = "…""#)?;
        Ok(Self { value: literal.value(), span: literal.span() })
    }
}

/// A bare `name`.
#[derive(Default)]
pub(crate) struct Flag {
    /// Where it stands, if it is given.
    pub(crate) span: Option<Span>,
}

impl Flag {
    pub(crate) fn is_present(&self) -> bool {
        self.span.is_some()
    }
}

impl FromMeta for Flag {
    fn from_none() -> Option<Self> {
        Some(Self::default())
    }

    fn from_meta(meta: &Meta) -> Result<Self> {
        match meta {
            Meta::Path(path) => Ok(Self { span: Some(path.span()) }),
            _ => Err(written_as(meta, "")),
        }
    }
}

/// A bare `name`, or `name = false` to turn the enum's default off.
#[derive(Clone, Copy)]
pub(crate) struct Switch {
    pub(crate) is_on: bool,
    pub(crate) span: Span,
}

impl FromMeta for Switch {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let value: SpannedValue<bool> = read_as(meta, "")?;
        Ok(Self { is_on: *value, span: value.span() })
    }
}

/// Whether the switch is given and on.
pub(crate) fn is_on(switch: Option<Switch>) -> bool {
    matches!(switch, Some(Switch { is_on: true, .. }))
}

/// `name = 404` or `name = NOT_FOUND`.
#[derive(Clone, Copy)]
pub(crate) struct Status(pub(crate) u16);

impl FromMeta for Status {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let expr = expression(meta, " = 404")?;
        let status = match ungrouped(expr) {
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => match number.base10_parse() {
                Ok(status @ 400..600) => Ok(Self(status)),
                _ => Err(Error::custom("an error's status is from 400 to 599")),
            },
            Expr::Path(path) => {
                let last = path.path.segments.last().map(|last| last.ident.to_string());
                Self::named(&last.unwrap_or_default())
            }
            _ => Err(Error::custom("write the status as `404` or `NOT_FOUND`")),
        };
        status.map_err(|error| error.with_span(expr))
    }
}

impl Status {
    fn named(name: &str) -> Result<Self> {
        static NAMES: LazyLock<Vec<(String, u16)>> =
            LazyLock::new(|| http_status::names().collect());
        if let Some((_, status)) = NAMES.iter().find(|(known, _)| known == name) {
            return Ok(Self(*status));
        }
        let help = match closest(name, NAMES.iter().map(|(known, _)| known.as_str())) {
            Some(known) => format!("did you mean `{known}`?"),
            None => "write a number from 400 to 599".to_owned(),
        };
        let message = format!("`{name}` is not the name of an error status");
        Err(Error::custom(Diagnostic::new(message).help(help)))
    }
}

/// `name = NOT_FOUND`, as gRPC's number.
#[derive(Clone, Copy)]
pub(crate) struct Grpc(pub(crate) u8);

impl FromMeta for Grpc {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let form = " = FAILED_PRECONDITION";
        let Expr::Path(path) = ungrouped(expression(meta, form)?) else {
            return Err(written_as(meta, form));
        };
        let name = path_to_string(&path.path);
        // The first is `OK`, which is no error.
        let [_, known @ ..] = http_status::GRPC_CODES.map(|(name, _)| name);
        if let Some(index) = known.iter().position(|known| *known == name) {
            return Ok(Self(index as u8 + 1));
        }
        let last = name.rsplit("::").next().unwrap_or_default();
        let help = meant(&last.to_uppercase(), known, "write one of");
        let message = format!("`{name}` is not the name of a gRPC error code");
        Err(Error::custom(Diagnostic::new(message).help(help)).with_span(path))
    }
}

/// `name = "text"` or `name = 1234`.
#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) text: String,
    pub(crate) is_integer: bool,
}

impl FromMeta for Code {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let expr = expression(meta, r#" = "…""#)?;
        if let Some(text) = integer(expr) {
            return Ok(Self { text, is_integer: true });
        }
        if let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = ungrouped(expr)
            && !text.value().is_empty()
        {
            return Ok(Self { text: text.value(), is_integer: false });
        }
        let message = "write the code as a whole number or as a string that is not empty";
        Err(Error::custom(message).with_span(expr))
    }
}

/// A whole number's sign and decimal digits.
pub(crate) fn integer(expr: &Expr) -> Option<String> {
    match ungrouped(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Some(number.base10_digits().to_owned()),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            Some(format!("-{}", integer(expr)?))
        }
        _ => None,
    }
}

/// `name(a, b)`.
pub(crate) struct List<T> {
    pub(crate) items: Vec<T>,
    /// Where its name stands.
    pub(crate) span: Span,
}

/// The items of every list, in order.
pub(crate) fn items<'a, T: 'a>(
    lists: impl IntoIterator<Item = &'a List<T>>,
) -> impl Iterator<Item = &'a T> {
    lists.into_iter().flat_map(|list| &list.items)
}

pub(crate) trait ListItem: Parse {
    /// What an error shows between the parentheses.
    const EXAMPLE: &str;
}

impl ListItem for Ident {
    const EXAMPLE: &str = FRAMEWORKS[0];
}

impl ListItem for Type {
    const EXAMPLE: &str = "A, B";
}

impl ListItem for Pair {
    const EXAMPLE: &str = r#""name" = "value""#;
}

impl<T: ListItem> FromMeta for List<T> {
    fn from_meta(meta: &Meta) -> Result<Self> {
        let Meta::List(list) = meta else {
            return Err(written_as(meta, &format!("({})", T::EXAMPLE)));
        };
        let items = list.parse_args_with(Punctuated::<T, Token![,]>::parse_terminated)?;
        Ok(Self { items: items.into_iter().collect(), span: list.path.span() })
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

impl Parse for Pair {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let span = input.span();
        let name = if input.peek(LitStr) {
            input.parse::<LitStr>()?.value()
        } else {
            Ident::parse_any(input)?.unraw().to_string()
        };
        input.parse::<Token![=]>()?;
        let literal: Lit = input.parse()?;
        let Some(value) = literal_text(&literal) else {
            let message = "write a string, a number, `true` or `false`";
            return Err(syn::Error::new(literal.span(), message));
        };
        Ok(Self { name, span, value, is_string: matches!(literal, Lit::Str(_)) })
    }
}

/// The value of a literal that JSON has too.
fn literal_text(literal: &Lit) -> Option<String> {
    match literal {
        Lit::Str(text) => Some(text.value()),
        Lit::Int(number) => Some(number.base10_digits().to_owned()),
        Lit::Float(number) => match number.base10_parse::<f64>() {
            Ok(number) if number.is_finite() => Some(format!("{number:?}")),
            _ => None,
        },
        Lit::Bool(flag) => Some(flag.value.to_string()),
        _ => None,
    }
}
