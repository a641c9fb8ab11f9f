//! A catalog as TypeScript types.

use error_catalog::{Document, Entry, Parameter};

const HELPERS: &str = r#"
/** Every code. */
export type ErrorCode = ApiError["code"];

/** The error that has a code. */
export type ErrorOf<Code extends ErrorCode> = Extract<ApiError, { code: Code }>;
"#;

pub(crate) fn types(catalog: &Document) -> String {
    let members: String = catalog.by_code().values().flatten().map(|entry| member(entry)).collect();
    let union = if members.is_empty() { " never" } else { &members };
    // A member whose code is any string would stop `code` from narrowing the union.
    let caveat = if catalog.open { " The service can also return others." } else { "" };
    format!(
        "// Written by `cargo api-error export`. Do not edit.\n\n\
         /** The errors of the catalog, told apart by `code`.{caveat} */\n\
         export type ApiError ={union};\n{HELPERS}"
    )
}

fn member(entry: &Entry) -> String {
    let params: Vec<String> = entry
        .params
        .iter()
        .map(|param| {
            let or_null = if param.nullable { " | null" } else { "" };
            format!("{}: {}{or_null}", literal(&param.name), type_of(param))
        })
        .collect();
    let params = match params.is_empty() {
        true => "params?: Record<string, never>".to_owned(),
        false => format!("params: {{ {} }}", params.join("; ")),
    };
    let meta = meta(entry);
    let (comment, code, status) = (comment(entry), literal(&entry.code), entry.status);
    format!(
        "\n  | {{\n{comment}      code: {code};\n      status: {status};\n      {params};\n{meta}    }}"
    )
}

/// The line for the fields in `meta`, where a `None` is left out.
fn meta(entry: &Entry) -> String {
    if entry.meta_fields.is_empty() {
        return String::new();
    }
    let mark = |is_optional: bool| if is_optional { "?" } else { "" };
    let fields: String = (entry.meta_fields.iter())
        .map(|field| {
            format!("{}{}: {}; ", literal(&field.name), mark(field.nullable), type_of(field))
        })
        .collect();
    let mark = mark(entry.meta_fields.iter().all(|field| field.nullable));
    format!("      meta{mark}: {{ {fields}[name: string]: unknown }};\n")
}

/// Its type when it has a value.
fn type_of(param: &Parameter) -> String {
    let simple = |kind: &str| match kind {
        "string" => "string",
        "integer" | "number" => "number",
        "boolean" => "boolean",
        _ => "unknown",
    };
    let names: Vec<String> = param.values.iter().map(|value| literal(&value.name)).collect();
    match param.kind.as_str() {
        "array" if !names.is_empty() => format!("({})[]", names.join(" | ")),
        _ if !names.is_empty() => names.join(" | "),
        "array" => format!("{}[]", simple(param.items.as_deref().unwrap_or_default())),
        kind => simple(kind).to_owned(),
    }
}

fn comment(entry: &Entry) -> String {
    let title = entry.source_language().and_then(|language| entry.title.get(language));
    let deprecation = entry.deprecated.iter().map(|note| format!("@deprecated {}", inert(note)));
    let lines: Vec<String> =
        title.into_iter().chain(&entry.doc).map(|text| inert(text)).chain(deprecation).collect();
    match &lines[..] {
        [] => String::new(),
        [line] => format!("      /** {line} */\n"),
        _ => format!("      /**\n       * {}\n       */\n", lines.join("\n       *\n       * ")),
    }
}

/// One line that can neither end a comment nor hold a tag or a compiler directive.
fn inert(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").replace(char::is_control, "\u{fffd}").replace("*/", "*\\/").replace('@', "\\@")
}

/// JSON's strings are TypeScript's, but for two line ends that only TypeScript sees.
fn literal(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    json.replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
}
