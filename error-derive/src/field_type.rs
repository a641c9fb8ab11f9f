//! What can be told of a field's type from how it is written.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, Generics, Ident, PathArguments, Type};

/// A standard type that needs no trait lookup, which saves the compiler time in a large enum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Plain {
    Text,
    Integer,
    Float,
    Bool,
}

pub(crate) fn plain(ty: &Type) -> Option<Plain> {
    match ty {
        Type::Group(group) => plain(&group.elem),
        Type::Reference(reference) if reference.mutability.is_none() => plain(&reference.elem),
        Type::Path(path) if path.qself.is_none() => {
            match path.path.get_ident()?.to_string().as_str() {
                "String" | "str" => Some(Plain::Text),
                "u8" | "u16" | "u32" | "u64" | "u128" | "usize" | "i8" | "i16" | "i32" | "i64"
                | "i128" | "isize" => Some(Plain::Integer),
                "f32" | "f64" => Some(Plain::Float),
                "bool" => Some(Plain::Bool),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether the type names one of the item's type parameters.
pub(crate) fn is_generic(ty: &Type, generics: &Generics) -> bool {
    fn names(tokens: TokenStream, parameters: &[&Ident]) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => parameters.contains(&&ident),
            TokenTree::Group(group) => names(group.stream(), parameters),
            _ => false,
        })
    }
    let parameters: Vec<&Ident> =
        generics.type_params().map(|parameter| &parameter.ident).collect();
    !parameters.is_empty() && names(ty.to_token_stream(), &parameters)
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
            let holder = path.path.segments.last().filter(|last| {
                ["Option", "Vec", "VecDeque", "BTreeSet"].iter().any(|name| last.ident == name)
            });
            match holder.map(|holder| &holder.arguments) {
                Some(PathArguments::AngleBracketed(arguments)) => match arguments.args.first() {
                    Some(GenericArgument::Type(element)) => element,
                    _ => ty,
                },
                _ => ty,
            }
        }
        _ => ty,
    }
}
