//! Input that breaks a rule of the `validator` crate.
#![allow(dead_code, reason = "the types are decoded and never read")]

use std::collections::{BTreeSet, HashSet};

use error_runtime::web::{Json, Query, Valid};
use error_runtime::{PublicNames, Renderer};
use serde::{Deserialize, Deserializer};
use validator::{Validate, ValidationErrors};

use crate::extract::{summary, valid_json, valid_query, validated, violations};

#[derive(Deserialize, Validate, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Tag {
    #[validate(length(min = 2))]
    label: String,
}

#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Profile {
    #[serde(alias = "display_name", alias = "nick")]
    #[validate(length(min = 2))]
    display_name: String,
    #[serde(alias = "top_tag", alias = "best")]
    #[validate(nested)]
    top_tag: Option<Tag>,
}

#[derive(Deserialize, Validate)]
struct Flat<T: Validate> {
    #[serde(alias = "no")]
    #[validate(length(min = 2))]
    id: Option<String>,
    #[serde(flatten)]
    #[validate(nested)]
    rest: T,
}

#[derive(Deserialize, Validate)]
struct Line {
    #[serde(rename = "qty")]
    #[validate(range(min = 1))]
    quantity: u8,
    discount: Option<u8>,
}

#[test]
fn an_alias_is_named_as_it_was_sent() {
    for name in ["displayName", "display_name", "nick"] {
        let sent = format!(r#"{{"{name}":""}}"#);
        assert_eq!(valid_json::<Profile>(&sent), format!("/{name} length"));
        assert_eq!(valid_query::<Profile>(&format!("{name}=")), format!("{name} length"));
        assert_eq!(validated::<Profile>(&sent), "/displayName length");
    }
    let sent = r#"{"nick":"ab","best":{"label":""}}"#;
    assert_eq!(valid_json::<Profile>(sent), "/best/label length");
    assert_eq!(validated::<Profile>(sent), "/topTag/label length");
    assert_eq!(valid_json::<Flat<Tag>>(r#"{"no":"","label":"ab"}"#), "/no length");
}

#[test]
fn an_item_of_a_set_is_found_by_its_value_or_not_at_all() {
    let sent = r#"[{"label":"mm"},{"label":"zz"},{"label":"a"}]"#;
    assert_eq!(valid_json::<BTreeSet<Tag>>(sent), "/2/label length");
    assert_eq!(valid_json::<HashSet<Tag>>(sent), "/2/label length");
    assert_eq!(valid_json::<BTreeSet<Tag>>(r#"[{"label":"mm"},{"label":""}]"#), " length");
    assert_eq!(validated::<BTreeSet<Tag>>(sent), " length");
    assert_eq!(validated::<HashSet<Tag>>(sent), " length");
}

#[test]
fn a_transparent_wrapper_is_no_step() {
    #[derive(Deserialize, Validate)]
    #[serde(transparent)]
    struct Name {
        #[validate(length(min = 2))]
        inner: String,
    }
    #[derive(Deserialize, Validate)]
    #[serde(transparent)]
    struct Wrapper<T: Validate> {
        #[validate(nested)]
        inner: T,
    }
    #[derive(Deserialize, Validate)]
    struct User {
        #[validate(nested)]
        name: Name,
        #[validate(nested)]
        tag: Wrapper<Tag>,
        #[validate(nested)]
        tags: Wrapper<Vec<Tag>>,
    }
    let sent = r#"{"name":"","tag":{"label":""},"tags":[{"label":""}]}"#;
    let expected = "/name length, /tag/label length, /tags/0/label length";
    assert_eq!(valid_json::<User>(sent), expected);
    assert_eq!(validated::<User>(sent), expected);
}

#[test]
fn a_flattened_struct_is_no_step() {
    let sent = r#"{"id":"","displayName":"","topTag":{"label":""}}"#;
    let expected = "/id length, /displayName length, /topTag/label length";
    assert_eq!(valid_json::<Flat<Profile>>(sent), expected);
    assert_eq!(validated::<Flat<Profile>>(sent), "/id length,  length,  length");
    assert_eq!(valid_query::<Flat<Profile>>("displayName="), "displayName length");
    assert_eq!(valid_query::<Flat<Profile>>("nick=x"), "nick length");
    assert_eq!(valid_query::<Flat<Profile>>("nick="), "? length");
}

#[test]
fn a_field_that_was_left_out_is_named_inside_an_enum_and_under_flatten() {
    #[derive(Deserialize, Validate)]
    #[serde(rename_all = "kebab-case")]
    struct Card {
        #[validate(required)]
        card_number: Option<String>,
    }
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Payment {
        Card(Card),
    }
    impl Validate for Payment {
        fn validate(&self) -> Result<(), ValidationErrors> {
            let Self::Card(card) = self;
            card.validate()
        }
    }
    assert_eq!(valid_json::<Payment>(r#"{"type":"Card"}"#), "/card-number required");
    assert_eq!(valid_json::<Flat<Card>>("{}"), "/card-number required");
    assert_eq!(valid_query::<Flat<Card>>(""), "card-number required");
}

#[test]
fn a_field_that_is_renamed_to_another_word_is_found_by_its_value_or_its_public_name() {
    assert_eq!(valid_json::<Vec<Line>>(r#"[{"qty":0,"quantity":0}]"#), "/0/qty range");
    assert_eq!(valid_query::<Line>("qty=0"), "qty range");
    let ambiguous = r#"[{"qty":0,"discount":0}]"#;
    assert_eq!(valid_json::<Vec<Line>>(ambiguous), "/0 range");
    assert_eq!(valid_query::<Line>("qty=0&discount=0"), "? range");
    assert_eq!(validated::<Vec<Line>>(ambiguous), "/0 range");

    let names = PublicNames::new().field("Line", "quantity", "qty");
    let renderer = Renderer::builder().public_names(names).build().unwrap();
    let in_body = violations::<Valid<Json<Vec<Line>>>, _>("/", ambiguous, &renderer);
    assert_eq!(summary(in_body), "/0/qty range");
    let in_query = violations::<Valid<Query<Line>>, _>("/?qty=0&discount=0", "", &renderer);
    assert_eq!(summary(in_query), "qty range");
}

#[test]
fn a_field_that_has_anothers_rust_name_is_not_blamed() {
    #[derive(Deserialize, Validate)]
    struct Book {
        #[serde(rename = "name")]
        title: String,
        #[serde(rename = "author")]
        #[validate(length(min = 2))]
        name: String,
    }
    assert_eq!(valid_json::<Vec<Book>>(r#"[{"name":"Emma","author":""}]"#), "/0 length");
}

#[test]
fn a_value_may_change_as_it_is_read() {
    fn digits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        Ok(String::deserialize(deserializer)?.matches(char::is_numeric).collect())
    }
    fn sorted<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Tag>, D::Error> {
        let mut tags = Vec::deserialize(deserializer)?;
        tags.sort();
        Ok(tags)
    }
    #[derive(Deserialize, Validate)]
    struct Contact {
        #[serde(deserialize_with = "digits")]
        #[validate(length(min = 3))]
        phone: String,
        #[serde(deserialize_with = "sorted")]
        #[validate(nested)]
        tags: Vec<Tag>,
    }
    let sent = r#"{"phone":"(1) 2","tags":[{"label":"zz"},{"label":"a"}]}"#;
    assert_eq!(valid_json::<Contact>(sent), "/phone length, /tags length");
}

#[test]
fn a_key_that_has_rusts_name_and_is_ignored_is_not_blamed() {
    assert_eq!(valid_json::<Flat<Line>>(r#"{"qty":0,"quantity":0}"#), " range");
}

#[test]
fn a_struct_that_was_sent_as_a_list_has_no_named_field() {
    assert_eq!(valid_json::<Vec<Tag>>(r#"[[""]]"#), "/0 length");
}
