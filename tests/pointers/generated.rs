//! Plants one fault in a sound document, and checks where the pointer goes.

use error_runtime::Renderer;
use error_runtime::web::{Json, Valid};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::extract::violations;
use crate::representations::Person;

/// A way to spoil a document: the member `key` of `object` gets `value`, or is removed.
struct Fault {
    object: String,
    key: &'static str,
    value: Option<Value>,
    /// The value at fault.
    pointer: String,
    code: &'static str,
    /// Whether an ancestor is not good enough.
    must_be_exact: bool,
}

/// A place in the document, and whether everything on the way lets a pointer through.
#[derive(Clone)]
struct Place {
    pointer: String,
    is_clear_to_serde: bool,
    is_clear_to_validator: bool,
}

impl Place {
    fn and(&self, steps: &str) -> Self {
        Self { pointer: format!("{}/{steps}", self.pointer), ..*self }
    }

    fn read_ahead(self) -> Self {
        Self { is_clear_to_serde: false, is_clear_to_validator: false, ..self }
    }

    fn unnamed(self) -> Self {
        Self { is_clear_to_validator: false, ..self }
    }
}

struct Generator {
    rng: Rng,
    faults: Vec<Fault>,
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn fault(
        &mut self,
        at: &Place,
        key: &'static str,
        value: Option<Value>,
        code: &'static str,
    ) -> &mut Fault {
        let is_serdes = ["invalid_type", "unknown_field"].contains(&code)
            || code == "required" && key != "apiToken";
        let must_be_exact = if is_serdes { at.is_clear_to_serde } else { at.is_clear_to_validator };
        let pointer = at.and(key).pointer;
        self.faults.push(Fault {
            object: at.pointer.clone(),
            key,
            value,
            pointer,
            code,
            must_be_exact,
        });
        self.faults.last_mut().unwrap()
    }

    fn text(&mut self, at: &Place, key: &'static str) -> Value {
        let short = self.pick(&["", "x"]);
        self.fault(at, key, Some(json!(short)), "length");
        self.fault(at, key, Some(json!(7)), "invalid_type");
        json!(format!("text {}", self.rng.u8(..4)))
    }

    fn person(&mut self, at: &Place, depth: usize) -> Value {
        let mut person = json!({ "qty": self.rng.u8(1..4), "apiToken": "t" });
        let name = self.pick(&["userName", "user_name", "nick"]);
        person[name] = self.text(at, name);
        self.fault(at, name, None, "required").pointer = at.and("userName").pointer;
        self.fault(at, "qty", None, "required");
        self.fault(at, "qty", Some(json!([])), "invalid_type");
        self.fault(at, "apiToken", None, "required");
        self.fault(at, "closed", Some(json!(true)), "invalid").pointer = at.pointer.clone();
        // A field that is renamed to another word is found by its value, which `discount` may share.
        self.fault(&at.clone().unnamed(), "qty", Some(json!(0)), "range");
        if self.rng.bool() {
            person["label"] = self.text(at, "label");
        }
        if self.rng.bool() {
            person["note"] = json!(self.pick(&["", "x"]));
            person["discount"] = json!(0);
        }
        if self.rng.u8(..4) == 0 {
            // No type reads these, though they have Rust's names.
            person["quantity"] = json!(0);
            person["manager"] = json!({ "nick": "x" });
        }
        let first = self.rng.usize(..LINKS.len());
        for key in LINKS.iter().cycle().skip(first).step_by(5).take(self.rng.usize(1..3).min(depth))
        {
            let key = if *key == "partner" { self.pick(&["partner", "spouse"]) } else { key };
            person[key] = self.link(key, at.and(key), depth - 1);
        }
        person
    }

    fn people(&mut self, at: &Place, count: usize, depth: usize) -> Value {
        (0..count).map(|index| self.person(&at.and(&index.to_string()), depth)).collect()
    }

    fn link(&mut self, key: &str, at: Place, depth: usize) -> Value {
        match key {
            "partner" | "spouse" | "newtype" => self.person(&at, depth),
            "boss" | "transparent" => self.person(&at.unnamed(), depth),
            "list" | "array" => self.people(&at, 2, depth),
            "grid" => json!([[], self.people(&at.and("1"), 2, depth)]),
            "set" => self.people(&at.unnamed(), 3, depth),
            "map" => {
                let at = at.unnamed();
                json!({ "a/b": self.person(&at.and("a~1b"), depth), "qty": self.person(&at.and("qty"), depth) })
            }
            "tuple" => json!([1, self.person(&at.and("1").unnamed(), depth)]),
            "strict" => {
                self.fault(&at, "ZIP-CODE", None, "required");
                self.fault(&at, "qty", Some(json!(1)), "unknown_field");
                let holder = self.person(&at.and("ACCOUNT-HOLDER"), depth);
                json!({ "ZIP-CODE": self.text(&at, "ZIP-CODE"), "ACCOUNT-HOLDER": holder })
            }
            "flat" => {
                let mut person = self.person(&at.clone().read_ahead(), depth);
                self.fault(&at, "zip-code", None, "required");
                person["zip-code"] = self.text(&at, "zip-code");
                person
            }
            "external" => json!({ "Adult": self.person(&at.and("Adult").unnamed(), depth) }),
            "internal" => {
                let mut person = self.person(&at.clone().read_ahead(), depth);
                self.fault(&at, "type", None, "required");
                person["type"] = json!("Adult");
                person
            }
            "adjacent" => {
                json!({ "t": "Adult", "c": self.person(&at.and("c").read_ahead(), depth) })
            }
            "untagged" => self.person(&at.read_ahead(), depth),
            _ => unreachable!("{key}"),
        }
    }

    /// The text of a value, with the members of each object in a random order.
    fn write(&mut self, value: &Value) -> String {
        match value {
            Value::Array(items) => {
                let items: Vec<_> = items.iter().map(|item| self.write(item)).collect();
                format!("[{}]", items.join(","))
            }
            Value::Object(object) => {
                let mut members = Vec::new();
                for (key, value) in object {
                    members.push(format!("{} : {}", json!(key), self.write(value)));
                }
                self.rng.shuffle(&mut members);
                format!("{{ {}\n}}", members.join(", "))
            }
            scalar => scalar.to_string(),
        }
    }
}

const LINKS: [&str; 16] = [
    "partner",
    "boss",
    "list",
    "grid",
    "array",
    "set",
    "map",
    "tuple",
    "newtype",
    "transparent",
    "strict",
    "flat",
    "external",
    "internal",
    "adjacent",
    "untagged",
];

#[test]
fn a_pointer_names_the_planted_fault_or_an_ancestor() {
    const CASES: u64 = 1000;
    let renderer = Renderer::default();
    let check = |text: &str| violations::<Valid<Json<Person>>, _>("/", text, &renderer);
    let mut exact = 0;
    for seed in 0..CASES {
        let mut generator = Generator { rng: Rng::with_seed(seed), faults: Vec::new() };
        let root =
            Place { pointer: String::new(), is_clear_to_serde: true, is_clear_to_validator: true };
        let depth = generator.rng.usize(1..4);
        let mut document = generator.person(&root, depth);
        if seed % 10 == 0 {
            assert_eq!(check(&generator.write(&document)), [] as [Value; 0], "{document}");
        }

        let chosen = generator.rng.usize(..generator.faults.len());
        let fault = generator.faults.swap_remove(chosen);
        let object = document.pointer_mut(&fault.object).unwrap().as_object_mut().unwrap();
        match fault.value {
            Some(value) => object.insert(fault.key.to_owned(), value),
            None => object.remove(fault.key),
        };
        let text = generator.write(&document);
        let found = check(&text);
        let case =
            format!("seed {seed}: {} {}, but {found:?} in {text}", fault.pointer, fault.code);
        assert_eq!(found.len(), 1, "{case}");
        let pointer = found[0]["pointer"].as_str().unwrap();
        if pointer == fault.pointer {
            assert_eq!(found[0]["code"], fault.code, "{case}");
            exact += 1;
        } else {
            assert!(fault.pointer.starts_with(&format!("{pointer}/")), "{case}");
            assert!(!fault.must_be_exact, "{case}");
        }
    }
    assert!(exact > CASES / 2, "{exact}");
}
