//! What can be told of a field's type from how it is written.

use error_locale::check::FieldKind;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    GenericArgument, GenericParam, Generics, Ident, PathArguments, Type, TypeParamBound,
    WherePredicate,
};

const NUMBERS: [&str; 14] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64",
];
const OTHER_PRIMITIVES: [&str; 3] = ["bool", "char", "str"];

/// Generic types of `std`. None takes a constant, which spares the compiler a question.
const CONTAINERS: [(&str, Element); 10] = [
    ("Option", Element::Argument),
    ("Vec", Element::Argument),
    ("VecDeque", Element::Argument),
    ("BTreeSet", Element::Argument),
    ("Box", Element::OfSlice),
    ("Arc", Element::OfSlice),
    ("Rc", Element::None),
    ("Result", Element::None),
    ("HashMap", Element::None),
    ("BTreeMap", Element::None),
];

/// Where a container names the type of the items that a message sees.
#[derive(Clone, Copy)]
enum Element {
    Argument,
    /// In its argument, if that is a slice.
    OfSlice,
    None,
}

fn container(name: &Ident) -> Option<Element> {
    let (_, element) = CONTAINERS.iter().find(|(known, _)| name == known)?;
    Some(*element)
}

/// What one of the language's own types is to a message. Of any other, only the compiler can tell.
///
/// It serves the checks of messages alone: no generated code counts on it.
pub(crate) fn kind(ty: &Type) -> FieldKind {
    match ty {
        Type::Group(group) => kind(&group.elem),
        Type::Reference(reference) if reference.mutability.is_none() => kind(&reference.elem),
        _ => match bare_name(ty).map(Ident::to_string).as_deref() {
            Some(name) if NUMBERS.contains(&name) => FieldKind::Number,
            Some("bool") => FieldKind::Bool,
            Some("char" | "str") => FieldKind::Text,
            _ => FieldKind::Unknown,
        },
    }
}

/// Whether it is written as text, a number or a boolean, which a message prints as `Display` does.
pub(crate) fn is_plain(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_plain(&group.elem),
        Type::Reference(reference) => reference.mutability.is_none() && is_plain(&reference.elem),
        _ if matches!(std_name(ty).as_deref(), Some("Box" | "Rc" | "Arc" | "Cow")) => {
            matches!(parts(ty)[..], [Part::Type(inner)] if std_name(inner).as_deref() == Some("str"))
        }
        _ => is_owned_plain(ty),
    }
}

/// As [`is_plain`], without references and pointers.
pub(crate) fn is_owned_plain(ty: &Type) -> bool {
    let Some(name) = std_name(ty) else { return false };
    match name.strip_prefix("NonZero") {
        Some(integer) => integer.is_empty() || NUMBERS.contains(&integer.to_lowercase().as_str()),
        None => name != "Self" && is_known_type(&name) && parts(ty).is_empty(),
    }
}

/// The name of a type that is written with no path, or with one into the standard library.
fn std_name(ty: &Type) -> Option<String> {
    match ty {
        Type::Group(group) => std_name(&group.elem),
        Type::Path(path) if path.qself.is_none() => {
            let segments = &path.path.segments;
            let first = segments.first()?.ident.to_string();
            if segments.len() > 1 && !matches!(first.as_str(), "std" | "core" | "alloc") {
                return None;
            }
            Some(segments.last()?.ident.to_string())
        }
        _ => None,
    }
}

fn bare_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Group(group) => bare_name(&group.elem),
        Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// Whether a field is written as snafu's or the standard library's `Location`. An application may
/// have a type of that name too, so any other path counts only if snafu fills it in.
pub(crate) fn is_location(ty: &Type, is_implicit: bool) -> bool {
    match ty {
        Type::Group(group) => is_location(&group.elem, is_implicit),
        Type::Reference(reference) => is_location(&reference.elem, is_implicit),
        Type::Path(path) => {
            let names: Vec<&Ident> =
                path.path.segments.iter().map(|segment| &segment.ident).collect();
            match names[..] {
                [name] => name == "Location" && is_implicit,
                [.., module, name] => {
                    name == "Location" && (is_implicit || module == "snafu" || module == "panic")
                }
                [] => false,
            }
        }
        _ => false,
    }
}

/// Two fields of an item that have one such text have one type.
pub(crate) fn written(ty: &Type) -> String {
    let tokens = ty.to_token_stream();
    let text = tokens.to_string();
    // Which crate that is depends on the macro that wrote it, which only the spans show.
    if text.contains("$crate") { format!("{tokens:?}") } else { text }
}

/// One of the things that a type is written with.
pub(crate) enum Part<'a> {
    Type(&'a Type),
    /// A generic argument that may be a type or a constant.
    Name(&'a Ident),
    Const,
}

/// A type's generic arguments, its elements, or what it refers to.
pub(crate) fn parts(ty: &Type) -> Vec<Part<'_>> {
    match ty {
        Type::Group(group) => parts(&group.elem),
        Type::Paren(paren) => parts(&paren.elem),
        Type::Array(array) => vec![Part::Type(&array.elem)],
        Type::Slice(slice) => vec![Part::Type(&slice.elem)],
        Type::Reference(reference) => vec![Part::Type(&reference.elem)],
        Type::Tuple(tuple) => tuple.elems.iter().map(Part::Type).collect(),
        Type::Path(path) => {
            let Some(last) = path.path.segments.last() else { return Vec::new() };
            let PathArguments::AngleBracketed(list) = &last.arguments else { return Vec::new() };
            list.args.iter().filter_map(|argument| argument_part(&last.ident, argument)).collect()
        }
        _ => Vec::new(),
    }
}

/// One generic argument of the type named `owner`.
fn argument_part<'a>(owner: &Ident, argument: &'a GenericArgument) -> Option<Part<'a>> {
    match argument {
        // `Box<[T]>` holds its items as `Vec<T>` does.
        GenericArgument::Type(Type::Slice(slice)) => Some(Part::Type(&slice.elem)),
        GenericArgument::Type(ty) => match bare_name(ty) {
            Some(name) if container(owner).is_none() && !is_known_type(&name.to_string()) => {
                Some(Part::Name(name))
            }
            _ => Some(Part::Type(ty)),
        },
        GenericArgument::Const(_) => Some(Part::Const),
        _ => None,
    }
}

fn is_known_type(name: &str) -> bool {
    matches!(name, "Self" | "String") || NUMBERS.contains(&name) || OTHER_PRIMITIVES.contains(&name)
}

/// Whether the type mentions one of the item's type parameters.
pub(crate) fn is_generic(ty: &Type, generics: &Generics) -> bool {
    let is_parameter = |ident: &Ident| generics.type_params().any(|own| own.ident == *ident);
    !generics.params.is_empty() && mentions(ty, &is_parameter)
}

/// Whether the type means the same outside the item: it has no parameter, lifetime or `Self`.
pub(crate) fn stands_alone(ty: &Type, generics: &Generics) -> bool {
    let is_parameter = |ident: &Ident| {
        generics.params.iter().any(|parameter| match parameter {
            GenericParam::Type(own) => own.ident == *ident,
            GenericParam::Const(own) => own.ident == *ident,
            GenericParam::Lifetime(own) => own.lifetime.ident == *ident,
        })
    };
    !mentions(ty, &|ident| ident == "Self" || is_parameter(ident))
}

/// The type with `'static` for each of the item's lifetimes, if it then means the same outside the item.
pub(crate) fn as_static(ty: &Type, generics: &Generics) -> Option<TokenStream> {
    fn replace(tokens: TokenStream, generics: &Generics) -> TokenStream {
        let mut follows_quote = false;
        let replaced = tokens.into_iter().map(|token| {
            let is_lifetime = std::mem::replace(
                &mut follows_quote,
                matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\''),
            );
            match token {
                TokenTree::Ident(name)
                    if is_lifetime
                        && generics.lifetimes().any(|own| own.lifetime.ident == name) =>
                {
                    Ident::new("static", name.span()).into()
                }
                TokenTree::Group(group) => {
                    Group::new(group.delimiter(), replace(group.stream(), generics)).into()
                }
                other => other,
            }
        });
        replaced.collect()
    }
    if stands_alone(ty, generics) {
        return Some(ty.to_token_stream());
    }
    let replaced: Type = syn::parse2(replace(ty.to_token_stream(), generics)).ok()?;
    stands_alone(&replaced, generics).then(|| replaced.to_token_stream())
}

/// Whether the type, or its element, is a type parameter that is written with the bound `ApiValue`.
pub(crate) fn is_value_parameter(ty: &Type, generics: &Generics) -> bool {
    has_bound(ty, generics, "ApiValue")
}

/// The same for the trait of any name.
pub(crate) fn has_bound(ty: &Type, generics: &Generics, name: &str) -> bool {
    let Some(parameter) = bare_name(element(ty)) else { return false };
    let inline =
        generics.type_params().filter(|own| own.ident == *parameter).map(|own| &own.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clause = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(own) if bare_name(&own.bounded_ty) == Some(parameter) => {
            Some(&own.bounds)
        }
        _ => None,
    });
    inline.chain(in_clause).flatten().any(|bound| {
        matches!(bound, TypeParamBound::Trait(bound) if bound.path.segments.last().is_some_and(|last| last.ident == name))
    })
}

/// Whether any name in the type is a wanted one.
pub(crate) fn mentions(ty: &Type, is_wanted: &dyn Fn(&Ident) -> bool) -> bool {
    fn search(tokens: TokenStream, is_wanted: &dyn Fn(&Ident) -> bool) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => is_wanted(&ident),
            TokenTree::Group(group) => search(group.stream(), is_wanted),
            _ => false,
        })
    }
    search(ty.to_token_stream(), is_wanted)
}

/// The type of the items of an option or a list, else the type itself.
pub(crate) fn element(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => element(&group.elem),
        Type::Array(array) => &array.elem,
        Type::Reference(reference) => match &*reference.elem {
            Type::Slice(slice) => &slice.elem,
            _ => ty,
        },
        Type::Path(path) => {
            let Some(last) = path.path.segments.last() else { return ty };
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return ty };
            match (container(&last.ident), arguments.args.first()) {
                (Some(Element::Argument), Some(GenericArgument::Type(item))) => item,
                (Some(Element::OfSlice), Some(GenericArgument::Type(Type::Slice(slice)))) => {
                    &slice.elem
                }
                _ => ty,
            }
        }
        _ => ty,
    }
}

/// The type inside any options, lists and pointers.
pub(crate) fn innermost(ty: &Type) -> &Type {
    let inner = match (ty, element(ty)) {
        (Type::Reference(reference), Type::Reference(_)) => &reference.elem,
        (_, element) => pointee(element),
    };
    if std::ptr::eq(inner, ty) { ty } else { innermost(inner) }
}

/// What a `Box`, an `Rc` or an `Arc` points to, else the type itself.
pub(crate) fn pointee(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => pointee(&group.elem),
        Type::Path(path) => {
            let Some(last) = path.path.segments.last() else { return ty };
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return ty };
            match (last.ident.to_string().as_str(), arguments.args.first()) {
                ("Box" | "Rc" | "Arc", Some(GenericArgument::Type(target))) => target,
                _ => ty,
            }
        }
        _ => ty,
    }
}
