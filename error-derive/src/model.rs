//! An error type, with the enum's defaults applied to each variant.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Expr, ExprLit, Fields, Ident, Lit, LitStr, Member, Meta, Type,
};

use crate::attr::{Code, FieldAttrs, LEVELS, Pair, Position, Settings, TypeAttrs, VariantAttrs};
use crate::case;
use crate::errors::Errors;
use crate::field_type::{self, Plain};

pub(crate) struct Item<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) attrs: TypeAttrs,
    /// The enum's own; empty for a struct.
    pub(crate) defaults: VariantAttrs,
    /// A struct has one.
    pub(crate) variants: Vec<Variant<'a>>,
}

pub(crate) struct Variant<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) name: String,
    pub(crate) attrs: VariantAttrs,
    /// The names of the attributes as they were written.
    pub(crate) written: Vec<(String, Span)>,
    /// An attribute could not be read, so what follows from the others may be wrong.
    pub(crate) is_faulty: bool,
    /// It has no status, and thiserror's attributes show that it only wraps another error.
    pub(crate) is_bare_wrapper: bool,
    pub(crate) kind: Kind,
    pub(crate) status: Option<u16>,
    pub(crate) code: Code,
    pub(crate) link: Option<String>,
    /// As `error_locale` packs it.
    pub(crate) log: u8,
    pub(crate) meta: Vec<Pair>,
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) doc: String,
    pub(crate) deprecation: Option<String>,
}

/// Where a variant's text comes from.
#[derive(PartialEq, Eq)]
pub(crate) enum Kind {
    Keyed(String),
    Untranslated,
    Display,
    Transparent,
    Internal,
    With,
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    pub(crate) plain: Option<Plain>,
    /// The variable that stands for it.
    pub(crate) name: String,
    pub(crate) attrs: FieldAttrs,
    /// Whether thiserror takes it for the cause.
    pub(crate) is_source: bool,
    /// Set by `param`, and then by the source locale's message.
    pub(crate) is_param: bool,
    /// The error to give unless the type turns out to be a number.
    pub(crate) if_not_a_number: Option<String>,
}

impl Kind {
    pub(crate) fn delegates(&self) -> bool {
        matches!(self, Self::Transparent | Self::Internal | Self::With)
    }
}

impl<'a> Item<'a> {
    pub(crate) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let before = errors.count();
        let position =
            if matches!(input.data, Data::Enum(_)) { Position::Enum } else { Position::Struct };
        let mut settings = Settings::read(&input.attrs, position, errors);
        let (attrs, _) = settings.take_type_settings().parse(errors);
        let (own, written) = settings.parse(errors);
        let is_faulty = errors.count() > before;
        let mut item =
            Self { input, attrs, defaults: VariantAttrs::default(), variants: Vec::new() };
        match &input.data {
            Data::Struct(data) => {
                let variant =
                    item.variant(&input.ident, &input.attrs, &data.fields, (own, written), errors);
                item.variants
                    .push(Variant { is_faulty: is_faulty || variant.is_faulty, ..variant });
            }
            Data::Enum(data) => {
                item.defaults = own;
                for source in &data.variants {
                    let before = errors.count();
                    let attrs =
                        Settings::read(&source.attrs, Position::Variant, errors).parse(errors);
                    let variant =
                        item.variant(&source.ident, &source.attrs, &source.fields, attrs, errors);
                    item.variants.push(Variant {
                        is_faulty: is_faulty || errors.count() > before,
                        ..variant
                    });
                }
            }
            Data::Union(data) => {
                errors.at(data.union_token.span, "`ApiError` is derived for enums and structs")
            }
        }
        item
    }

    pub(crate) fn is_enum(&self) -> bool {
        matches!(self.input.data, Data::Enum(_))
    }

    fn variant(
        &self,
        ident: &'a Ident,
        attributes: &[Attribute],
        fields: &'a Fields,
        (attrs, written): (VariantAttrs, Vec<(String, Span)>),
        errors: &mut Errors,
    ) -> Variant<'a> {
        let (name, defaults, before) = (ident.unraw().to_string(), &self.defaults, errors.count());
        let kind = self.kind(&name, &attrs);
        let code = attrs.code.as_deref().cloned().unwrap_or_else(|| {
            let text = value(&self.attrs.code_prefix)
                + &case::convert(&name, &value(&self.attrs.code_case));
            Code { text, is_integer: false }
        });
        // An enum's quiet default must not silence the 500 of an `internal` variant.
        let log = attrs
            .log
            .as_ref()
            .or(defaults.log.as_ref().filter(|_| !kind.delegates()))
            .map(LitStr::value);
        let own_meta = || attrs.meta.iter().flat_map(|list| &list.0);
        let default_meta = defaults
            .meta
            .iter()
            .flat_map(|list| &list.0)
            .filter(|pair| own_meta().all(|own| own.name != pair.name));
        let status = attrs.status.or(defaults.status).map(|status| status.0);
        let is_bare_wrapper = status.is_none() && !kind.delegates() && wraps(attributes, fields);
        let fields = fields
            .iter()
            .zip(fields.members())
            .map(|(field, member)| Field::new(field, member, errors))
            .collect();
        Variant {
            status,
            is_bare_wrapper,
            link: attrs.link.as_ref().or(defaults.link.as_ref()).map(LitStr::value),
            log: log
                .and_then(|log| LEVELS.iter().position(|level| *level == log))
                .map_or(0, |index| index as u8 + 1),
            meta: default_meta.chain(own_meta()).cloned().collect(),
            doc: doc(attributes),
            deprecation: deprecation(attributes).or_else(|| deprecation(&self.input.attrs)),
            is_faulty: errors.count() > before,
            ident,
            name,
            attrs,
            written,
            kind,
            code,
            fields,
        }
    }

    fn kind(&self, name: &str, attrs: &VariantAttrs) -> Kind {
        let own = [attrs.untranslated, attrs.display].map(|flag| flag.map(|flag| *flag));
        let default = [self.defaults.untranslated, self.defaults.display]
            .map(|flag| flag.is_some_and(|flag| *flag) && attrs.key.is_none());
        match (own, default) {
            _ if attrs.transparent.is_present() => Kind::Transparent,
            _ if attrs.internal.is_present() => Kind::Internal,
            _ if attrs.with.is_some() => Kind::With,
            ([Some(true), _], _) => Kind::Untranslated,
            ([_, Some(true)], _) => Kind::Display,
            ([None, _], [true, _]) => Kind::Untranslated,
            ([_, None], [_, true]) => Kind::Display,
            _ => Kind::Keyed(match &attrs.key {
                Some(key) => key.value(),
                None => value(&self.attrs.key_prefix) + &case::convert(name, "kebab-case"),
            }),
        }
    }
}

impl Variant<'_> {
    pub(crate) fn maps_upstream(&self) -> bool {
        let attrs = &self.attrs;
        !attrs.upstream_code.is_empty()
            || !attrs.upstream_status.is_empty()
            || attrs.upstream_fallback.is_present()
    }
}

impl<'a> Field<'a> {
    fn new(field: &'a syn::Field, member: Member, errors: &mut Errors) -> Self {
        let (attrs, _): (FieldAttrs, _) =
            Settings::read(&field.attrs, Position::Field, errors).parse(errors);
        let own_name = match &member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => format!("arg{}", index.index),
        };
        let marks_source = |attribute: &Attribute| {
            attribute.path().is_ident("source") || attribute.path().is_ident("from")
        };
        Self {
            member,
            ty: &field.ty,
            plain: field_type::plain(&field.ty),
            is_source: own_name == "source" || field.attrs.iter().any(marks_source),
            name: attrs.rename.as_ref().map_or(own_name, LitStr::value),
            is_param: attrs.param.is_present(),
            attrs,
            if_not_a_number: None,
        }
    }

    pub(crate) fn span(&self) -> Span {
        match &self.member {
            Member::Named(ident) => ident.span(),
            Member::Unnamed(_) => self.ty.span(),
        }
    }

    /// Whether its value is ever rendered.
    pub(crate) fn is_read(&self) -> bool {
        self.is_param || self.attrs.header.is_some()
    }
}

/// Whether there is thiserror's `#[error(transparent)]` or `#[from]`.
fn wraps(attributes: &[Attribute], fields: &Fields) -> bool {
    let is_transparent = |attribute: &Attribute| {
        attribute.path().is_ident("error")
            && attribute.parse_args::<Ident>().is_ok_and(|word| word == "transparent")
    };
    attributes.iter().any(is_transparent)
        || fields.iter().flat_map(|field| &field.attrs).any(|own| own.path().is_ident("from"))
}

fn value(text: &Option<LitStr>) -> String {
    text.as_ref().map(LitStr::value).unwrap_or_default()
}

fn string_value(meta: &Meta) -> Option<String> {
    match meta {
        Meta::NameValue(syn::MetaNameValue {
            value: Expr::Lit(ExprLit { lit: Lit::Str(text), .. }),
            ..
        }) => Some(text.value()),
        _ => None,
    }
}

fn doc(attributes: &[Attribute]) -> String {
    let lines = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("doc"))
        .filter_map(|attribute| string_value(&attribute.meta));
    let lines: Vec<String> =
        lines.map(|line| line.strip_prefix(' ').unwrap_or(&line).to_owned()).collect();
    lines.join("\n").trim().to_owned()
}

/// The note of `#[deprecated]`, which may be empty.
fn deprecation(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("deprecated"))?;
    let parts = attribute
        .parse_args_with(syn::punctuated::Punctuated::<Meta, syn::Token![,]>::parse_terminated)
        .unwrap_or_default();
    let note = parts.iter().find(|part| part.path().is_ident("note")).unwrap_or(&attribute.meta);
    Some(string_value(note).unwrap_or_default())
}
