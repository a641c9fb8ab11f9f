//! The phrases of HTTP's error statuses, which serve as default titles.
//!
//! The table is ours so that a body does not change when the `http` crate renames a phrase.

/// Each status with the phrase that RFC 9110, or the RFC that added the status, gives it.
pub const PHRASES: [(u16, &str); 39] = [
    (400, "Bad Request"),
    (401, "Unauthorized"),
    (402, "Payment Required"),
    (403, "Forbidden"),
    (404, "Not Found"),
    (405, "Method Not Allowed"),
    (406, "Not Acceptable"),
    (407, "Proxy Authentication Required"),
    (408, "Request Timeout"),
    (409, "Conflict"),
    (410, "Gone"),
    (411, "Length Required"),
    (412, "Precondition Failed"),
    (413, "Content Too Large"),
    (414, "URI Too Long"),
    (415, "Unsupported Media Type"),
    (416, "Range Not Satisfiable"),
    (417, "Expectation Failed"),
    (421, "Misdirected Request"),
    (422, "Unprocessable Content"),
    (423, "Locked"),
    (424, "Failed Dependency"),
    (425, "Too Early"),
    (426, "Upgrade Required"),
    (428, "Precondition Required"),
    (429, "Too Many Requests"),
    (431, "Request Header Fields Too Large"),
    (451, "Unavailable For Legal Reasons"),
    (500, "Internal Server Error"),
    (501, "Not Implemented"),
    (502, "Bad Gateway"),
    (503, "Service Unavailable"),
    (504, "Gateway Timeout"),
    (505, "HTTP Version Not Supported"),
    (506, "Variant Also Negotiates"),
    (507, "Insufficient Storage"),
    (508, "Loop Detected"),
    (510, "Not Extended"),
    (511, "Network Authentication Required"),
];

/// The name of each of gRPC's codes and the status that it stands for, in the order of their numbers.
pub const GRPC_CODES: [(&str, u16); 17] = [
    ("OK", 200),
    ("CANCELLED", 499),
    ("UNKNOWN", 500),
    ("INVALID_ARGUMENT", 400),
    ("DEADLINE_EXCEEDED", 504),
    ("NOT_FOUND", 404),
    ("ALREADY_EXISTS", 409),
    ("PERMISSION_DENIED", 403),
    ("RESOURCE_EXHAUSTED", 429),
    ("FAILED_PRECONDITION", 400),
    ("ABORTED", 409),
    ("OUT_OF_RANGE", 400),
    ("UNIMPLEMENTED", 501),
    ("INTERNAL", 500),
    ("UNAVAILABLE", 503),
    ("DATA_LOSS", 500),
    ("UNAUTHENTICATED", 401),
];

/// The status's own phrase, if it has one.
pub fn phrase(status: u16) -> Option<&'static str> {
    Some(PHRASES[index_of(status)?].1)
}

/// Where the status is in [`PHRASES`].
pub fn index_of(status: u16) -> Option<usize> {
    PHRASES.binary_search_by_key(&status, |(own, _)| *own).ok()
}

/// Whether to retry an error that does not say.
pub fn is_retryable(status: u16) -> bool {
    matches!(status, 408 | 429 | 502 | 503 | 504)
}

/// The status's phrase, or its class's if it has none.
pub fn title(status: u16) -> &'static str {
    phrase(status).unwrap_or(if status < 500 { "Client Error" } else { "Server Error" })
}

/// Each status's name in capitals, with the older names that the `http` crate keeps.
pub fn names() -> impl Iterator<Item = (String, u16)> {
    let older = [("PAYLOAD_TOO_LARGE", 413), ("IM_A_TEAPOT", 418), ("UNPROCESSABLE_ENTITY", 422)];
    let current = (400..600)
        .filter_map(|status| Some((phrase(status)?.to_uppercase().replace(' ', "_"), status)));
    current.chain(older.map(|(name, status)| (name.to_owned(), status)))
}
