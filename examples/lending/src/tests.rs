use error_runtime::{ApiError, Context, ErrorRecord, catalog};
use reqwest::{Client, RequestBuilder};

use crate::codes::Code;
use crate::error::Error;
use crate::{borrow, renderer, start};

struct Library {
    client: Client,
    url: String,
}

impl Library {
    async fn open() -> Self {
        Self {
            client: Client::builder().no_proxy().build().unwrap(),
            url: start(renderer().unwrap()).await.unwrap(),
        }
    }

    fn loan(&self, card: &str, form: &str) -> RequestBuilder {
        borrow(&self.client, &self.url, card, form)
    }

    fn book(&self, book: u32) -> RequestBuilder {
        self.loan("m1", &format!("book={book}&days=7"))
    }

    fn member(&self, card: &str) -> RequestBuilder {
        self.loan(card, "book=1&days=7")
    }

    fn branch(&self, branch: &str) -> RequestBuilder {
        self.loan("m1", &format!("book=1&days=7&branch={branch}"))
    }

    fn upload(&self, card: &str, book: u32, body: Vec<u8>) -> RequestBuilder {
        let request = self
            .client
            .put(format!("{}/books/{book}/cover", self.url))
            .bearer_auth(card)
            .body(body);
        request
            .header("content-type", "multipart/form-data; boundary=X")
            .header("accept-language", "de")
    }

    fn cover(&self, book: u32, name: &str, image: &[u8]) -> RequestBuilder {
        self.upload("staff", book, [&part_head(name), image, b"\r\n--X--\r\n"].concat())
    }
}

fn part_head(name: &str) -> Vec<u8> {
    format!("--X\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n").into()
}

async fn record_of(request: RequestBuilder) -> ErrorRecord {
    let response = request.send().await.unwrap();
    let (status, headers) = (response.status(), response.headers().clone());
    let record = renderer().unwrap().read(status, &headers, response.bytes().await.unwrap());
    assert_eq!(record.language(), Some("de"), "{record}");
    record
}

#[tokio::test]
async fn a_good_request_passes() {
    let library = Library::open().await;
    for request in [library.book(1), library.cover(1, "cover", b"\x89PNG")] {
        assert_eq!(request.send().await.unwrap().status(), 200);
    }
}

#[tokio::test]
async fn each_variant_with_a_code_of_its_own_is_decoded() {
    let library = Library::open().await;
    let cases = [
        (library.book(99), "NoSuchBook { book: 99,"),
        (library.book(2), "OnLoan { book: 2, days: 3 }"),
        (library.book(3), "Reserved { book: 3, queue: 4 }"),
        (library.book(4), "ReferenceOnly { book: 4 }"),
        (library.book(5), "Withdrawn { book: 5 }"),
        (library.loan("m1", "book=1&days=99"), "LoanTooLong { max_days: 28 }"),
        (library.member("m5"), "TooManyLoans { limit: 10 }"),
        (library.member("m6"), r#"FineOwed { overdue: 2, invoice: "F-17" }"#),
        (library.member("m7"), "TooYoung { age: 12 }"),
        (library.member("m8"), "TooFast { wait: 30s }"),
        (library.upload("staff", 1, b"--X--\r\n".into()), "NoCover"),
        (library.cover(1, "spine", b""), r#"UnknownPart { name: "spine" }"#),
        (library.cover(1, "cover", b"GIF"), "NotPng"),
        (library.cover(1, "cover", &[0; 2000]), "CoverTooLarge { max_bytes: 1000 }"),
    ];
    assert_eq!(
        catalog![Error].codes().iter().filter(|code| code.starts_with('2')).count(),
        cases.len()
    );
    for (request, expected) in cases {
        let record = record_of(request).await;
        let error: Error = record.decode().expect(expected);
        assert!(format!("{error:?}").starts_with(expected), "{error:?}");
        assert_eq!(
            renderer().unwrap().record(&error, &Context::new().locale("de")).detail(),
            record.detail()
        );
    }
}

#[tokio::test]
async fn a_shared_code_is_decoded_as_the_tables_and_has_its_message() {
    let library = Library::open().await;
    for (request, code) in [
        (library.member("guest"), Code::BadCard),
        (library.member("m2"), Code::BadCard),
        (library.member("m3"), Code::BadCard),
        (library.member("m4"), Code::NotAllowed),
        (library.upload("m1", 1, Vec::new()), Code::NotAllowed),
        (library.branch("south"), Code::NoSuchThing),
        (library.branch("harbour"), Code::NoSuchThing),
        (library.book(6), Code::TooLate),
        (library.branch("north"), Code::Busy),
    ] {
        let record = record_of(request).await;
        assert_eq!(
            record.detail(),
            renderer().unwrap().record(&code, &Context::new().locale("de")).detail()
        );
        assert_eq!((record.status(), record.decode()), (code.status(), Some(code)));
    }
}

#[tokio::test]
async fn the_rest_is_the_generic_500() {
    let library = Library::open().await;
    for request in
        (7..=11).map(|book| library.book(book)).chain([library.cover(2, "cover", b"\x89PNG")])
    {
        let record = record_of(request).await;
        assert_eq!(
            (record.status().as_u16(), record.code(), record.params().is_empty()),
            (500, "1999", true)
        );
    }
}

#[tokio::test]
async fn bad_input_is_named() {
    let library = Library::open().await;
    for (request, expected) in [
        (library.loan("m1", "book=x&days=7"), ("1005", "invalid", "book")),
        (library.loan("m1", "book=1&days=0"), ("1005", "range", "days")),
        (
            library.upload("staff", 1, [part_head("cover"), "cut off".into()].concat()),
            ("1000", "invalid", "cover"),
        ),
        (
            library.client.post(format!("{}/loans", library.url)).header("accept-language", "de"),
            ("1000", "required", "authorization"),
        ),
    ] {
        let record = record_of(request).await;
        let [violation] = record.violations() else { panic!("{record}") };
        assert_eq!(
            (record.code(), violation.code(), violation.field().or(violation.header()).unwrap()),
            expected
        );
    }
}

#[test]
fn generated_errors_go_through_the_format_and_back() {
    catalog![Error].check_format(&renderer().unwrap()).unwrap();
}
