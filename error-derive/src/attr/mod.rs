//! Every attribute of `#[api_error(...)]` and `#[api_value(...)]`, by where it may stand.
//!
//! To add one, add a field here. Its type, from `value`, says how it is written.

pub(crate) mod foreign;
mod read;
mod set;
pub(crate) mod value;

use darling::FromMeta;
use darling::util::SpannedValue;
use syn::{Ident, Path, Type};

pub(crate) use self::read::{Written, read};
use self::set::attr_set;
pub(crate) use self::set::{AttrSet, Both};
use self::value::{Code, Flag, Grpc, List, Pair, Status, Switch, Text};

pub(crate) type EnumAttrs = Both<TypeAttrs, Both<EnumRules, InheritedAttrs>>;
pub(crate) type StructAttrs = Both<TypeAttrs, VariantAttrs>;

attr_set! {
    /// What an enum or a struct takes as a whole.
    #[derive(Default, FromMeta)]
    pub(crate) struct TypeAttrs {
        pub(crate) code_prefix: Option<Text>,
        pub(crate) key_prefix: Option<Text>,
        pub(crate) code_case: Option<Text>,
        pub(crate) locales: Option<Text>,
        #[darling(default, rename = "crate", with = value::crate_path)]
        pub(crate) crate_: Option<Path>,
        pub(crate) response: Option<List<Ident>>,
        /// Marks the runtime's own errors.
        pub(crate) __builtin: Flag,
    }
}

attr_set! {
    /// What only an enum takes. A variant has attributes of these names too, with other meanings.
    #[derive(Default, FromMeta)]
    pub(crate) struct EnumRules {
        pub(crate) internal: Flag,
        #[darling(default, with = value::discriminant)]
        pub(crate) code: Flag,
    }
}

attr_set! {
    /// What a variant takes, and an enum too, as the default for its variants.
    #[derive(Default, FromMeta)]
    pub(crate) struct InheritedAttrs {
        pub(crate) status: Option<SpannedValue<Status>>,
        pub(crate) link: Option<Text>,
        pub(crate) log: Option<Text>,
        #[darling(multiple)]
        pub(crate) meta: Vec<List<Pair>>,
        pub(crate) untranslated: Option<Switch>,
        pub(crate) display: Option<Switch>,
        pub(crate) decode: Option<Switch>,
        #[darling(default, with = value::like_target)]
        pub(crate) like: Option<Path>,
        #[darling(multiple)]
        pub(crate) header: Vec<List<Pair>>,
        pub(crate) shared_code: Option<Switch>,
        pub(crate) shared_key: Option<Switch>,
        pub(crate) retryable: Option<Switch>,
        pub(crate) grpc: Option<Grpc>,
    }
}

attr_set! {
    /// What a variant or a struct takes.
    #[derive(Default, FromMeta)]
    pub(crate) struct VariantAttrs {
        #[darling(flatten)]
        pub(crate) inherited: InheritedAttrs,
        pub(crate) code: Option<SpannedValue<Code>>,
        pub(crate) title: Option<Text>,
        pub(crate) key: Option<Text>,
        pub(crate) detail: Option<Text>,
        pub(crate) transparent: Flag,
        pub(crate) internal: Flag,
        pub(crate) foreign: Flag,
        #[darling(default, with = value::function)]
        pub(crate) with: Option<Path>,
        pub(crate) may_return: Option<List<Type>>,
        pub(crate) pointer: Option<Text>,
        pub(crate) parameter: Option<Text>,
        #[darling(multiple)]
        pub(crate) upstream_code: Vec<SpannedValue<Code>>,
        #[darling(multiple)]
        pub(crate) upstream_status: Vec<SpannedValue<Status>>,
        pub(crate) upstream_fallback: Flag,
    }
}

attr_set! {
    in "api_value":
    /// What an enum of values takes.
    #[derive(Default, FromMeta)]
    pub(crate) struct ValueTypeAttrs {
        pub(crate) rename_all: Option<Text>,
        pub(crate) key_prefix: Option<Text>,
        pub(crate) locales: Option<Text>,
        #[darling(default, rename = "crate", with = value::crate_path)]
        pub(crate) crate_: Option<Path>,
        pub(crate) untranslated: Option<Switch>,
    }
}

attr_set! {
    in "api_value":
    /// What one of its variants takes.
    #[derive(Default, FromMeta)]
    pub(crate) struct ValueAttrs {
        pub(crate) rename: Option<Text>,
        pub(crate) untranslated: Option<Switch>,
    }
}

attr_set! {
    /// What a field takes.
    #[derive(Default, FromMeta)]
    pub(crate) struct FieldAttrs {
        pub(crate) rename: Option<Text>,
        pub(crate) param: Flag,
        pub(crate) sensitive: Flag,
        pub(crate) source: Flag,
        pub(crate) default: Flag,
        pub(crate) text: Flag,
        pub(crate) meta: Flag,
        pub(crate) log: Flag,
        pub(crate) location: Flag,
        #[darling(default, with = value::header_name)]
        pub(crate) header: Option<Text>,
    }
}
