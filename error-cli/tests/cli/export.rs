//! `export`: the types as `tsc` reads them, and the messages.

use serde_json::json;

use crate::support::{MARKUP, Run, catalog, with_catalog};

#[test]
fn messages_are_keyed_by_language_and_code() {
    let folder = with_catalog();
    let messages = folder.run("export errors.json --format json").exits(0).json();
    assert_eq!(
        messages["de"],
        json!({ "104": { "title": "Filter nicht erlaubt", "detail": "Kein { $filter }" } })
    );
    assert_eq!(
        messages["en"]["a b"],
        json!({ "title": "First", "alternatives": [{ "title": "Second" }] })
    );
    folder.run("export errors.json --out messages.json").exits(0);
    assert_eq!(folder.read("messages.json"), format!("{messages:#}\n"));
}

#[test]
fn each_error_is_a_member_of_the_union() {
    let member = r#"
  | {
      /** Filter not allowed */
      code: "104";
      status: 400;
      params: { "filter": string };
    }"#;
    let run = with_catalog().run("export errors.json").exits(0).says(member);
    run.says(r#"params: { "seconds": number; "api-keys": string[] | null };"#);
}

#[test]
#[ignore = "needs tsc"]
fn tools_tsc_narrows_by_code_and_refuses_what_is_not_there() {
    let folder = with_catalog();
    folder.run("export errors.json --out errors.ts").exits(0);
    folder.write("empty.json", catalog(json!([])));
    folder.run("export empty.json --out empty.ts").exits(0);
    let client = r#"
        import type { ApiError, ErrorCode, ErrorOf } from "./errors";
        export function describe(error: ApiError): string {
            switch (error.code) {
                case "104": return error.params.filter.trim();
                case "rate_limited": return error.params.seconds.toFixed() + error.params["api-keys"]?.join();
                case "a b": { const status: 404 | 503 = error.status; return `${status}`; }
                case "a%20b": return "";
                case MARKUP: { const flag: boolean = error.params[MARKUP]; return `${flag}`; }
                default: { const none: never = error; return none; }
            }
        }
        export const bare: ErrorOf<"a%20b"> = { code: "a%20b", status: 404 };
        export const code: ErrorCode = "104";"#
        .replace("MARKUP", &json!(MARKUP).to_string());
    let tsc = |client: &str| {
        folder.write("client.ts", client);
        Run::of(folder.command("tsc").args(["--strict", "--noEmit", "client.ts", "empty.ts"]))
    };
    tsc(&client).exits(0);
    let wrong = client
        .replace("seconds.toFixed", "seconds.trim")
        .replace("ErrorCode = \"104", "ErrorCode = \"105");
    tsc(&wrong).says("'trim' does not exist on type 'number'").says("\"105\"");
}
