//! Spells a variant's name as a code or a key.

/// The spellings of serde's `rename_all`.
pub(crate) const CASES: [&str; 8] = [
    "lowercase",
    "UPPERCASE",
    "PascalCase",
    "camelCase",
    "snake_case",
    "SCREAMING_SNAKE_CASE",
    "kebab-case",
    "SCREAMING-KEBAB-CASE",
];

/// `name` in one of [`CASES`].
pub(crate) fn convert(name: &str, case: &str) -> String {
    match case {
        "lowercase" => name.to_lowercase(),
        "UPPERCASE" => name.to_uppercase(),
        "PascalCase" => name.to_owned(),
        "camelCase" => {
            let words = lower_words(name, '_');
            let first_word = words.split('_').next().unwrap_or_default();
            let rest: String = name.chars().skip(first_word.chars().count()).collect();
            format!("{first_word}{rest}")
        }
        "SCREAMING_SNAKE_CASE" => lower_words(name, '_').to_uppercase(),
        "kebab-case" => lower_words(name, '-'),
        "SCREAMING-KEBAB-CASE" => lower_words(name, '-').to_uppercase(),
        _ => lower_words(name, '_'),
    }
}

/// `name` as words, with a capital for the first. An acronym keeps its capitals.
pub(crate) fn sentence(name: &str) -> String {
    let has_lowercase = name.contains(char::is_lowercase);
    let mut letters = name.chars().filter(|c| *c != '_');
    let mut words: Vec<String> = Vec::new();
    for lower in lower_words(name, ' ').split_whitespace() {
        let written: String = letters.by_ref().take(lower.chars().count()).collect();
        if has_lowercase && lower.len() > 1 && !written.contains(char::is_lowercase) {
            words.push(written);
        } else if words.is_empty() {
            let mut chars = lower.chars();
            let first = chars.next().into_iter().flat_map(char::to_uppercase);
            words.push(first.chain(chars).collect());
        } else {
            words.push(lower.to_owned());
        }
    }
    words.join(" ")
}

/// An acronym is one word, and a digit stays with the word before it.
fn lower_words(name: &str, separator: char) -> String {
    let mut text = String::with_capacity(name.len() + 4);
    let mut previous = '_';
    let mut chars = name.chars().peekable();
    while let Some(current) = chars.next() {
        if current == '_' {
            text.push(separator);
        } else if current.is_uppercase() {
            let is_before_lowercase = matches!(chars.peek(), Some(next) if next.is_lowercase());
            let starts_word = !previous.is_uppercase() || is_before_lowercase;
            if starts_word && previous != '_' {
                text.push(separator);
            }
            text.extend(current.to_lowercase());
        } else {
            text.push(current);
        }
        previous = current;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spells_a_name_as_words() {
        let names = ["HTTPBadS3Key", "NotAFile", "Not_Found", "NOT_FOUND", "ÜberLimit"];
        let words = ["HTTP bad S3 key", "Not a file", "Not found", "Not found", "Über limit"];
        assert_eq!(names.map(sentence), words);
    }

    #[test]
    fn spells_each_case() {
        let expected = [
            "httpbads3key",
            "HTTPBADS3KEY",
            "HTTPBadS3Key",
            "httpBadS3Key",
            "http_bad_s3_key",
            "HTTP_BAD_S3_KEY",
            "http-bad-s3-key",
            "HTTP-BAD-S3-KEY",
        ];
        assert_eq!(CASES.map(|case| convert("HTTPBadS3Key", case)), expected);
        assert_eq!(convert("Not_Found", "kebab-case"), "not-found");
    }
}
