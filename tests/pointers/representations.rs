//! Request types that hold one another in each of serde's representations, to any depth.
//!
//! Every level has the same field names, so that a pointer to the wrong level finds a sound value.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};
use validator::{Validate, ValidationError, ValidationErrors};

macro_rules! request_types {
    ($($item:item)*) => {$(#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)] $item)*};
}

request_types! {
    #[derive(Validate)]
    #[serde(rename_all = "camelCase")]
    #[validate(schema(function = "is_open"))]
    pub struct Person {
        #[serde(alias = "user_name", alias = "nick")]
        #[validate(length(min = 2))]
        user_name: String,
        #[serde(rename = "qty")]
        #[validate(range(min = 1))]
        quantity: u32,
        #[validate(required)]
        api_token: Option<String>,
        #[validate(nested)]
        label: Option<Label>,
        // These have no rule, and often hold what a rule rejects elsewhere.
        note: Option<String>,
        discount: Option<u32>,
        #[serde(default)]
        closed: bool,

        #[serde(alias = "spouse")]
        #[validate(nested)]
        partner: Option<Box<Person>>,
        #[serde(rename = "boss")]
        #[validate(nested)]
        manager: Option<Box<Person>>,
        #[validate(nested)]
        list: Option<Vec<Person>>,
        #[validate(nested)]
        grid: Option<VecDeque<Vec<Person>>>,
        #[validate(nested)]
        array: Option<Box<[Person; 2]>>,
        #[validate(nested)]
        set: Option<BTreeSet<Person>>,
        #[serde(default)]
        #[validate(nested)]
        map: BTreeMap<String, Person>,
        #[validate(nested)]
        tuple: Option<Box<Pair>>,
        #[validate(nested)]
        newtype: Option<Box<Newtype>>,
        #[validate(nested)]
        transparent: Option<Box<Transparent>>,
        #[validate(nested)]
        strict: Option<Box<Strict>>,
        #[validate(nested)]
        flat: Option<Box<Flat>>,
        #[validate(nested)]
        external: Option<Box<External>>,
        #[validate(nested)]
        internal: Option<Box<Internal>>,
        #[validate(nested)]
        adjacent: Option<Box<Adjacent>>,
        #[validate(nested)]
        untagged: Option<Box<Untagged>>,
    }

    #[derive(Serialize, Validate)]
    #[serde(transparent)]
    struct Label {
        #[validate(length(min = 2))]
        text: String,
    }

    struct Pair(u8, Person);

    struct Newtype(Person);

    #[derive(Validate)]
    #[serde(transparent)]
    struct Transparent {
        #[validate(nested)]
        inner: Person,
    }

    #[derive(Validate)]
    #[serde(rename_all = "SCREAMING-KEBAB-CASE", deny_unknown_fields)]
    struct Strict {
        #[validate(length(min = 2))]
        zip_code: String,
        #[validate(nested)]
        account_holder: Person,
    }

    #[derive(Validate)]
    #[serde(rename_all = "kebab-case")]
    struct Flat {
        #[validate(length(min = 2))]
        zip_code: String,
        #[serde(flatten)]
        #[validate(nested)]
        person: Person,
    }

    enum External {
        Adult(Person),
    }

    #[serde(tag = "type")]
    enum Internal {
        Adult(Person),
    }

    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Adult(Person),
    }

    #[serde(untagged)]
    enum Untagged {
        Id(u32),
        Adult(Box<Person>),
    }
}

fn is_open(person: &Person) -> Result<(), ValidationError> {
    if person.closed { Err(ValidationError::new("invalid")) } else { Ok(()) }
}

/// `validator` derives nothing for enums and tuple structs, so applications pass the call on.
macro_rules! pass_on {
    ($($holder:ty: $pattern:pat => $person:ident;)*) => {$(
        impl Validate for $holder {
            #[allow(irrefutable_let_patterns)]
            fn validate(&self) -> Result<(), ValidationErrors> {
                let $pattern = self else { return Ok(()) };
                $person.validate()
            }
        }
    )*};
}

pass_on! {
    Pair: Pair(_, person) => person;
    Newtype: Newtype(person) => person;
    External: External::Adult(person) => person;
    Internal: Internal::Adult(person) => person;
    Adjacent: Adjacent::Adult(person) => person;
    Untagged: Untagged::Adult(person) => person;
}
