//! An error type, with the enum's defaults applied to each variant.

use darling::util::SpannedValue;
use error_locale::check::{FieldKind, Need};
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DataEnum, DataStruct, DeriveInput, Fields, Ident, Member, Path, Type};

use crate::attr::value::{Code, Flag, Text, integer, is_on};
use crate::attr::{
    self, Both, EnumAttrs, EnumRules, FieldAttrs, InheritedAttrs, StructAttrs, TypeAttrs,
    VariantAttrs, Written, foreign,
};
use crate::errors::Errors;
use crate::inherited::Inherited;
use crate::{case, field_type};

/// The enum or struct that the derive stands on.
pub(crate) struct Item<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) attrs: TypeAttrs,
    /// What an enum sets for its variants. A struct sets nothing here.
    pub(crate) defaults: InheritedAttrs,
    /// A struct has one.
    pub(crate) variants: Vec<Variant<'a>>,
    /// Whether it derives `ApiValue`, so that each variant's code is its name and its detail is its word.
    pub(crate) is_value: bool,
}

pub(crate) struct Variant<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) name: String,
    pub(crate) attrs: VariantAttrs,
    /// All of its attributes, with those of other derives.
    pub(crate) attributes: &'a [Attribute],
    /// The names of its attributes, with those that have a mistake.
    pub(crate) written: Vec<Written>,
    /// An attribute could not be read, so what follows from the others may be wrong.
    pub(crate) has_bad_attribute: bool,
    /// It has no status, and thiserror's attributes show that it only wraps another error.
    pub(crate) is_unmarked_wrapper: bool,
    /// It is `transparent` to thiserror as well as to us.
    pub(crate) forwards_display: bool,
    pub(crate) kind: Kind,
    /// Where the detail of a `with` variant comes from, if it has one of its own.
    pub(crate) own_text: Option<Kind>,
    /// The error that gives whatever the variant's own attributes do not. With one, the status, the
    /// code and `inherited` hold nothing of the enum's.
    pub(crate) like: Option<Path>,
    pub(crate) status: Option<u16>,
    /// It is empty if it comes from the error that the variant is `like`.
    pub(crate) code: Code,
    pub(crate) has_shared_code: bool,
    /// Its key comes from its name, and no other type may take the same.
    pub(crate) claims_key: bool,
    /// It has fields and `display` from its enum, which it loses if it turns out to be a 5xx or to
    /// hold a secret.
    pub(crate) may_lose_display: bool,
    pub(crate) inherited: Inherited,
    pub(crate) is_unit: bool,
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) doc: Vec<TokenStream>,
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
    Foreign,
    With,
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    /// What tells its type from those of the other fields.
    pub(crate) written_type: String,
    /// The variable that stands for it.
    pub(crate) name: String,
    pub(crate) attrs: FieldAttrs,
    /// Why it may be taken for the cause.
    pub(crate) source_mark: Option<SourceMark>,
    /// Whether it says where in the source the error was made.
    pub(crate) is_location: bool,
    /// Set by `param`, and then by the source locale's message.
    pub(crate) is_param: bool,
    /// What the messages need of its type, each with the error to give if the compiler finds otherwise.
    pub(crate) needs: Vec<(Need, String)>,
}

/// Where a decoded variant gets a field from.
#[derive(PartialEq, Eq)]
pub(crate) enum Origin {
    Parameter,
    /// Its parameter if the record has one, else the record's `Retry-After`.
    RetryAfter,
    Meta,
    /// No record has it, so it is a place in this library, or its type's default.
    Location,
    /// The record is decoded as the field's type.
    NestedError,
    Default,
}

/// The signs that a field is the cause, the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SourceMark {
    OurAttribute,
    OtherAttribute,
    Name,
}

/// What a variant and a struct have in common, as syn gives it.
pub(crate) struct Declaration<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) attributes: &'a [Attribute],
    pub(crate) fields: &'a Fields,
}

impl<'a> Item<'a> {
    pub(crate) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        match &input.data {
            Data::Enum(data) => Self::from_enum(input, data, errors),
            Data::Struct(data) => Self::from_struct(input, data, errors),
            Data::Union(data) => {
                let (Both(attrs, _), _) = attr::read::<StructAttrs>(&input.attrs, errors);
                errors.at(data.union_token.span, "`ApiError` is derived for enums and structs");
                Self {
                    input,
                    attrs,
                    defaults: InheritedAttrs::default(),
                    variants: Vec::new(),
                    is_value: false,
                }
            }
        }
    }

    fn from_enum(input: &'a DeriveInput, data: &'a DataEnum, errors: &mut Errors) -> Self {
        let errors_before = errors.count();
        let (Both(attrs, Both(rules, defaults)), written) =
            attr::read::<EnumAttrs>(&input.attrs, errors);
        rules.check(&written, errors);
        let enum_has_bad_attribute = errors.count() > errors_before;
        let mut item = Self { input, attrs, defaults, variants: Vec::new(), is_value: false };
        for declared in &data.variants {
            let syn::Variant { ident, attrs: attributes, fields, .. } = declared;
            let errors_before = errors.count();
            let (mut attrs, written) = attr::read(attributes, errors);
            if errors.count() == errors_before {
                item.apply(&rules, declared, &mut attrs, errors);
            }
            let declaration = Declaration { ident, attributes, fields };
            let mut variant = item.variant(&declaration, attrs, written, errors);
            variant.has_bad_attribute = enum_has_bad_attribute || errors.count() > errors_before;
            item.variants.push(variant);
        }
        item
    }

    /// Gives a variant the attributes that the enum's `internal` and `code = discriminant` stand for.
    fn apply(
        &self,
        rules: &EnumRules,
        declared: &syn::Variant,
        attrs: &mut VariantAttrs,
        errors: &mut Errors,
    ) {
        if self.kind("", attrs).delegates() {
            return;
        }
        let is_like = attrs.inherited.like.is_some() || self.defaults.like.is_some();
        if rules.internal.is_present() && attrs.inherited.status.is_none() && !is_like {
            attrs.internal = Flag { span: rules.internal.span };
            return;
        }
        if !rules.code.is_present() || attrs.code.is_some() {
            return;
        }
        let name = &declared.ident;
        match declared.discriminant.as_ref().map(|(_, value)| (integer(value), value.span())) {
            Some((Some(text), span)) => {
                attrs.code = Some(SpannedValue::new(Code { text, is_integer: true }, span))
            }
            Some((None, span)) => errors.with_help(
                span,
                "a derive cannot work this code out",
                "write the number itself",
            ),
            None if is_like => {}
            // A variant that is added above it would change the code.
            None => errors.with_help(
                name.span(),
                format!("`{name}` has no discriminant to take its code from"),
                format!("write `{name} = 1001`, or give it a `code`"),
            ),
        }
    }

    fn from_struct(input: &'a DeriveInput, data: &'a DataStruct, errors: &mut Errors) -> Self {
        let errors_before = errors.count();
        let (Both(attrs, variant_attrs), written) = attr::read::<StructAttrs>(&input.attrs, errors);
        let mut item = Self {
            input,
            attrs,
            defaults: InheritedAttrs::default(),
            variants: Vec::new(),
            is_value: false,
        };
        let declaration =
            Declaration { ident: &input.ident, attributes: &input.attrs, fields: &data.fields };
        let mut variant = item.variant(&declaration, variant_attrs, written, errors);
        variant.has_bad_attribute = errors.count() > errors_before;
        item.variants.push(variant);
        item
    }

    pub(crate) fn is_enum(&self) -> bool {
        matches!(self.input.data, Data::Enum(_))
    }

    /// Whether the enum or the struct has `decode`.
    pub(crate) fn decodes(&self) -> bool {
        match self.variants.first() {
            Some(only) if !self.is_enum() => is_on(only.attrs.inherited.decode),
            _ => is_on(self.defaults.decode),
        }
    }

    pub(crate) fn has_likes(&self) -> bool {
        self.variants.iter().any(|variant| variant.like.is_some())
    }

    /// Every field of every variant.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    pub(crate) fn variant(
        &self,
        declaration: &Declaration<'a>,
        attrs: VariantAttrs,
        written: Vec<Written>,
        errors: &mut Errors,
    ) -> Variant<'a> {
        let Declaration { ident, attributes, fields } = *declaration;
        let name = ident.unraw().to_string();
        let mut kind = self.kind(&name, &attrs);
        let mut like = None;
        if !kind.delegates() {
            like = attrs.inherited.like.as_ref().or(self.defaults.like.as_ref()).cloned();
        }
        let mut status = attrs.inherited.status;
        let mut inherited = Inherited::of(&attrs.inherited);
        // An enum's quiet default must not silence the 500 of an `internal` variant.
        let takes_defaults = !kind.delegates() && like.is_none();
        if takes_defaults {
            status = status.or(self.defaults.status);
            inherited = inherited.or(Inherited::of(&self.defaults));
        }
        let is_unmarked_wrapper =
            status.is_none() && takes_defaults && foreign::is_wrapper(attributes, fields);
        let is_unit = matches!(fields, Fields::Unit);
        let members = fields.iter().zip(fields.members());
        let fields: Vec<Field<'a>> =
            members.map(|(field, member)| Field::new(field, member, errors)).collect();
        let mut may_lose_display =
            kind == Kind::Display && !is_on(attrs.inherited.display) && !fields.is_empty();
        let is_server_error = matches!(status, Some(status) if status.0 >= 500);
        let has_secret = fields.iter().any(|field| field.attrs.sensitive.is_present());
        if may_lose_display && (is_server_error || has_secret) {
            kind = Kind::Untranslated;
            may_lose_display = false;
        }
        let has_shared_key = is_on(attrs.inherited.shared_key.or(self.defaults.shared_key));
        Variant {
            has_bad_attribute: false,
            is_unmarked_wrapper,
            forwards_display: kind == Kind::Transparent && foreign::is_transparent(attributes),
            status: status.map(|status| status.0),
            own_text: own_text(&kind, &attrs),
            code: self.code(&name, &attrs, like.is_some()),
            has_shared_code: is_on(attrs.inherited.shared_code.or(self.defaults.shared_code)),
            claims_key: matches!(kind, Kind::Keyed(_)) && attrs.key.is_none() && !has_shared_key,
            may_lose_display,
            like,
            inherited,
            is_unit,
            fields,
            doc: foreign::doc(attributes),
            deprecation: self.deprecation(attributes),
            ident,
            name,
            attrs,
            attributes,
            written,
            kind,
        }
    }

    fn kind(&self, name: &str, attrs: &VariantAttrs) -> Kind {
        let own = &attrs.inherited;
        if attrs.transparent.is_present() {
            Kind::Transparent
        } else if attrs.internal.is_present() {
            Kind::Internal
        } else if attrs.foreign.is_present() {
            Kind::Foreign
        } else if attrs.with.is_some() {
            Kind::With
        } else if is_on(own.untranslated) {
            Kind::Untranslated
        } else if is_on(own.display) {
            Kind::Display
        } else if let Some(key) = &attrs.key {
            Kind::Keyed(key.value.clone())
        } else if is_on(own.untranslated.or(self.defaults.untranslated)) {
            Kind::Untranslated
        } else if is_on(own.display.or(self.defaults.display)) {
            Kind::Display
        } else {
            let prefix = or_empty(&self.attrs.key_prefix);
            Kind::Keyed(prefix.to_owned() + &case::convert(name, "kebab-case"))
        }
    }

    fn code(&self, name: &str, attrs: &VariantAttrs, is_like: bool) -> Code {
        if let Some(code) = &attrs.code {
            return Code::clone(code);
        }
        if is_like {
            return Code { text: String::new(), is_integer: false };
        }
        let prefix = or_empty(&self.attrs.code_prefix);
        let name = case::convert(name, or_empty(&self.attrs.code_case));
        Code { text: prefix.to_owned() + &name, is_integer: false }
    }

    fn deprecation(&self, attributes: &[Attribute]) -> Option<String> {
        foreign::deprecation(attributes).or_else(|| foreign::deprecation(&self.input.attrs))
    }
}

impl EnumRules {
    fn check(&self, written: &[Written], errors: &mut Errors) {
        for Written { name, span } in written {
            let rule = match name.as_str() {
                "status" | "like" if self.internal.is_present() => "internal",
                "code_prefix" | "code_case" if self.code.is_present() => "code = discriminant",
                _ => continue,
            };
            errors.with_help(
                *span,
                format!("`{name}` and `{rule}` are both defaults for the same variants"),
                "keep one",
            );
        }
    }
}

/// Only the variant's own attributes count, so an enum's `display` shows no mapped error's text.
fn own_text(kind: &Kind, attrs: &VariantAttrs) -> Option<Kind> {
    if *kind != Kind::With {
        return None;
    }
    if is_on(attrs.inherited.display) {
        Some(Kind::Display)
    } else if let Some(key) = &attrs.key {
        Some(Kind::Keyed(key.value.clone()))
    } else if attrs.detail.is_some() {
        Some(Kind::Untranslated)
    } else {
        None
    }
}

fn or_empty(text: &Option<Text>) -> &str {
    text.as_ref().map_or("", |text| &text.value)
}

impl<'a> Variant<'a> {
    /// Where its detail comes from. It differs from `kind` for a `with` variant that has its own.
    pub(crate) fn text(&self) -> &Kind {
        self.own_text.as_ref().unwrap_or(&self.kind)
    }

    /// The slot of the field that a `transparent` or `foreign` variant renders.
    pub(crate) fn source_slot(&self) -> Option<usize> {
        if !matches!(self.kind, Kind::Transparent | Kind::Foreign) {
            return None;
        }
        if self.fields.len() == 1 {
            return Some(0);
        }
        let strongest = self.fields.iter().filter_map(|field| field.source_mark).min()?;
        self.fields.iter().position(|field| field.source_mark == Some(strongest))
    }

    /// The field that a `transparent` or `foreign` variant renders.
    pub(crate) fn source(&self) -> Option<&Field<'a>> {
        self.fields.get(self.source_slot()?)
    }

    /// The field of a `transparent` variant that is rendered in its place.
    pub(crate) fn transparent_field(&self) -> Option<&Field<'a>> {
        if self.kind == Kind::Transparent { self.source() } else { None }
    }

    /// Whether `decode` can give it. A record does not hold what the others are made of.
    pub(crate) fn is_decodable(&self) -> bool {
        let is_left_out = matches!(self.attrs.inherited.decode, Some(switch) if !switch.is_on);
        !is_left_out && (self.kind == Kind::Transparent || !self.kind.delegates())
    }

    /// Where `decode` gets one of its fields from.
    pub(crate) fn origin(&self, field: &Field<'_>) -> Origin {
        if matches!(self.transparent_field(), Some(source) if source.member == field.member) {
            Origin::NestedError
        } else if field.is_retry_after() {
            Origin::RetryAfter
        } else if field.attrs.meta.is_present() {
            Origin::Meta
        } else if field.is_param {
            Origin::Parameter
        } else if field.is_location {
            Origin::Location
        } else {
            Origin::Default
        }
    }

    pub(crate) fn maps_upstream(&self) -> bool {
        let attrs = &self.attrs;
        !attrs.upstream_code.is_empty()
            || !attrs.upstream_status.is_empty()
            || attrs.upstream_fallback.is_present()
    }
}

impl Kind {
    /// Whether another error is rendered in the variant's place.
    pub(crate) fn delegates(&self) -> bool {
        matches!(self, Self::Transparent | Self::Internal | Self::Foreign | Self::With)
    }
}

impl<'a> Field<'a> {
    fn new(field: &'a syn::Field, member: Member, errors: &mut Errors) -> Self {
        let (attrs, _) = attr::read::<FieldAttrs>(&field.attrs, errors);
        let own_name = match &member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => format!("arg{}", index.index),
        };
        let source_mark = if attrs.source.is_present() {
            Some(SourceMark::OurAttribute)
        } else if foreign::is_marked_source(field) {
            Some(SourceMark::OtherAttribute)
        } else if own_name == "source" {
            Some(SourceMark::Name)
        } else {
            None
        };
        let name = match &attrs.rename {
            Some(rename) => rename.value.clone(),
            None => own_name,
        };
        let mut written_type = field_type::written(&field.ty);
        if attrs.text.is_present() {
            written_type += " as text";
        }
        Self {
            member,
            ty: &field.ty,
            written_type,
            name,
            source_mark,
            is_location: attrs.location.is_present()
                || field_type::is_location(&field.ty, foreign::has_snafu_switch(field, "implicit")),
            is_param: attrs.param.is_present(),
            attrs,
            needs: Vec::new(),
        }
    }

    pub(crate) fn span(&self) -> Span {
        match &self.member {
            Member::Named(ident) => ident.span(),
            Member::Unnamed(_) => self.ty.span(),
        }
    }

    /// Its type to a message, as far as the way in which it is written tells.
    pub(crate) fn kind(&self) -> FieldKind {
        if self.attrs.text.is_present() { FieldKind::Text } else { field_type::kind(self.ty) }
    }

    pub(crate) fn has_need(&self, is_wanted: impl Fn(&Need) -> bool) -> bool {
        self.needs.iter().any(|(need, _)| is_wanted(need))
    }

    fn is_retry_after(&self) -> bool {
        matches!(&self.attrs.header, Some(name) if name.value.eq_ignore_ascii_case("retry-after"))
    }

    /// Whether its value reaches a message, a header, `meta` or the log's fields.
    pub(crate) fn is_rendered(&self) -> bool {
        let attrs = &self.attrs;
        self.is_param || attrs.header.is_some() || attrs.meta.is_present() || attrs.log.is_present()
    }
}
