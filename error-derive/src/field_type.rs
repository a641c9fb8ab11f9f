//! What can be told of a field's type from how it is written.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, GenericParam, Generics, Ident, PathArguments, Type};

/// A standard type that needs no trait lookup, which saves the compiler time in a large enum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BasicType {
    Text,
    Integer,
    Float,
    Bool,
}

impl BasicType {
    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Float)
    }
}

pub(crate) fn basic_type(ty: &Type) -> Option<BasicType> {
    match ty {
        Type::Group(group) => basic_type(&group.elem),
        Type::Reference(reference) if reference.mutability.is_none() => basic_type(&reference.elem),
        Type::Path(path) if path.qself.is_none() => {
            match path.path.get_ident()?.to_string().as_str() {
                "String" | "str" => Some(BasicType::Text),
                "u8" | "u16" | "u32" | "u64" | "u128" | "usize" | "i8" | "i16" | "i32" | "i64"
                | "i128" | "isize" => Some(BasicType::Integer),
                "f32" | "f64" => Some(BasicType::Float),
                "bool" => Some(BasicType::Bool),
                _ => None,
            }
        }
        _ => None,
    }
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
            match (last.ident.to_string().as_str(), arguments.args.first()) {
                ("Option" | "Vec" | "VecDeque" | "BTreeSet", Some(GenericArgument::Type(item))) => {
                    item
                }
                ("Box" | "Arc", Some(GenericArgument::Type(Type::Slice(slice)))) => &slice.elem,
                _ => ty,
            }
        }
        _ => ty,
    }
}
