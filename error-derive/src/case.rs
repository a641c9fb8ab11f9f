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
            let first = lower_words(name, '_').split('_').next().unwrap_or_default().to_owned();
            name.chars()
                .skip(first.chars().count())
                .fold(first, |text, c| text + c.encode_utf8(&mut [0; 4]))
        }
        "SCREAMING_SNAKE_CASE" => lower_words(name, '_').to_uppercase(),
        "kebab-case" => lower_words(name, '-'),
        "SCREAMING-KEBAB-CASE" => lower_words(name, '-').to_uppercase(),
        _ => lower_words(name, '_'),
    }
}

/// An acronym is one word, and a digit stays with the word before it.
fn lower_words(name: &str, separator: char) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut text = String::with_capacity(name.len() + 4);
    for (index, &c) in chars.iter().enumerate() {
        if c.is_uppercase() {
            let previous = index.checked_sub(1).map_or('_', |index| chars[index]);
            let ends_acronym = chars.get(index + 1).is_some_and(|next| next.is_lowercase());
            if previous != '_' && (!previous.is_uppercase() || ends_acronym) {
                text.push(separator);
            }
            text.extend(c.to_lowercase());
        } else {
            text.push(if c == '_' { separator } else { c });
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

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
