//! Generated messages give fluent-bundle's text.
//!
//! The generator stays clear of the differences that `docs/reference/messages.md` lists.

use error_runtime::Renderer;
use error_runtime::fluent_bundle_0_16::{FluentArgs, FluentBundle, FluentResource, FluentValue};
use fastrand::Rng;

use crate::support::{Sample, detail_by, loaded};

const LANGUAGES: [&str; 6] = ["en", "cs", "cy", "ja", "pl", "ru"];
const TEXTS: [&str; 8] =
    ["a", "é 😀", "\"q\"", "\\n", "x [y] *z", "(-> : #)", "b\n                c", "tab\there"];
/// fluent-bundle takes no negative named argument, so that one is last.
const LITERALS: [&str; 8] =
    ["\"\"", "\"a\"", "\"one\"", r#""\"\\\u00E9{""#, "1", "2", "1.50", "-3"];
const KEYS: [&str; 11] = ["zero", "one", "two", "few", "many", "other", "a", "b", "0", "1", "5"];
/// Each message and term refers only to those with a lower number, so there is no cycle.
const ENTRIES: usize = 3;

struct Generator(Rng);

#[derive(Clone, Copy)]
struct Scope {
    entry: usize,
    depth: usize,
    is_term: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        (*self.0.choice(choices).unwrap()).to_owned()
    }

    fn file(&mut self) -> String {
        let mut file = String::new();
        for entry in 0..ENTRIES {
            for (id, is_term) in [("-t", true), ("m", false)] {
                let scope = Scope { entry, depth: 0, is_term };
                let attribute =
                    if is_term { self.pick(&["a", "b", "{ $p }"]) } else { self.pattern(scope) };
                file +=
                    &format!("{id}{entry} = {}\n    .attr = {attribute}\n", self.pattern(scope));
            }
        }
        file + "sample = " + &self.pattern(Scope { entry: ENTRIES, depth: 0, is_term: false })
    }

    fn pattern(&mut self, scope: Scope) -> String {
        let inner = Scope { depth: scope.depth + 1, ..scope };
        let count = self.0.usize(1..4);
        let element = |_| match self.0.u8(..5) {
            0 | 1 => self.pick(&TEXTS),
            2 if scope.depth < 2 => self.select(inner),
            _ => format!("{{ {} }}", self.expression(inner)),
        };
        (0..count).map(element).collect()
    }

    fn variable(&mut self, scope: Scope) -> String {
        self.pick(if scope.is_term { &["$p"] } else { &["$n", "$x", "$s"] })
    }

    fn term(&mut self, scope: Scope, attribute: &str) -> String {
        format!("-t{}{attribute}(p: {})", self.0.usize(..scope.entry), self.pick(&LITERALS[..7]))
    }

    fn expression(&mut self, scope: Scope) -> String {
        let inner = Scope { depth: scope.depth + 1, ..scope };
        let can_refer = scope.entry > 0 && !scope.is_term;
        match self.0.u8(..8) {
            0 => self.pick(&LITERALS),
            1 if scope.depth < 3 => format!("{{ {} }}", self.expression(inner)),
            2 if scope.depth < 3 => format!(
                "JOIN({}, {}, by: {})",
                self.expression(inner),
                self.expression(inner),
                self.pick(&LITERALS[..5])
            ),
            3 | 4 if can_refer => self.term(scope, ""),
            5 | 6 if can_refer => {
                format!("m{}{}", self.0.usize(..scope.entry), self.pick(&["", ".attr"]))
            }
            _ => self.variable(scope),
        }
    }

    fn select(&mut self, scope: Scope) -> String {
        let mut keys = KEYS.to_vec();
        let selector = match self.0.u8(..8) {
            0 => self.pick(&LITERALS[..6]),
            1 if !scope.is_term => {
                keys.truncate(6);
                "NUMBER($n, type: \"ordinal\")".to_owned()
            }
            2 if scope.entry > 0 && !scope.is_term => self.term(scope, ".attr"),
            3 => format!("JOIN({})", self.variable(scope)),
            _ => self.variable(scope),
        };
        if selector == "$s" {
            keys = vec!["a", "b", "other"];
        } else if selector.starts_with('$') && !scope.is_term {
            // On a number, a name that is no plural form is a fault.
            keys.retain(|key| !["a", "b"].contains(key));
        }
        self.0.shuffle(&mut keys);
        keys.truncate(self.0.usize(1..5));
        let default = self.0.usize(..keys.len());
        let variant = |(index, key)| {
            format!(
                "\n    {}[{key}] {}",
                if index == default { "*" } else { "" },
                self.pattern(scope)
            )
        };
        format!(
            "{{ {selector} ->{}\n}}",
            keys.into_iter().enumerate().map(variant).collect::<String>()
        )
    }
}

fn join<'a>(positional: &[FluentValue<'a>], named: &FluentArgs<'_>) -> FluentValue<'a> {
    let text = |value: &FluentValue<'_>| match value {
        FluentValue::String(text) => text.to_string(),
        FluentValue::Number(number) => number.as_string().into_owned(),
        other => format!("{other:?}"),
    };
    positional
        .iter()
        .map(text)
        .collect::<Vec<_>>()
        .join(&named.get("by").map(text).unwrap_or_default())
        .into()
}

/// Nothing where fluent-bundle gives up, as it does past 100 placeables.
fn reference(bundle: &FluentBundle<FluentResource>, sample: &Sample) -> Option<String> {
    let arguments = FluentArgs::from_iter([
        ("n", FluentValue::from(sample.n)),
        ("x", sample.x.into()),
        ("s", sample.s.as_str().into()),
    ]);
    let (pattern, mut errors) =
        (bundle.get_message("sample").unwrap().value().unwrap(), Vec::new());
    let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned();
    errors.is_empty().then_some(text)
}

#[test]
fn generated_messages_agree() {
    let mut compared = 0;
    for seed in 0..400 {
        let mut generator = Generator(Rng::with_seed(seed));
        let (file, mut random) = (generator.file(), generator.0);
        let (language, is_isolating) = (random.choice(LANGUAGES).unwrap(), random.bool());
        let builder = Renderer::builder().function("JOIN", join).isolation_marks(is_isolating);
        let renderer = loaded(builder, &[language], &file);
        let mut bundle = FluentBundle::new(vec![language.parse().unwrap()]);
        bundle.set_use_isolating(is_isolating);
        bundle.add_builtins().unwrap();
        bundle.add_function("JOIN", join).unwrap();
        bundle
            .add_resource(
                FluentResource::try_new(file.clone()).map_err(|(_, errors)| errors).unwrap(),
            )
            .unwrap();
        for _ in 0..10 {
            let sample = Sample {
                n: random.choice([0, 1, 2, 3, 5, 6, 11, 21, 22, 1000, -1]).unwrap(),
                x: random.choice([0.0, 1.0, 1.5, 5.0, -0.25]).unwrap(),
                s: random.choice(["a", "b", "one", "", "\"\n{ $n }"]).unwrap().to_owned(),
            };
            if let Some(expected) = reference(&bundle, &sample) {
                assert_eq!(
                    detail_by(&renderer, language, &sample),
                    expected,
                    "seed {seed}, {language}, {sample:?}\n{file}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 3900, "only {compared} were compared");
}
