//! A code narrows a generated type to its parameters. It needs `npm`, which installs the tools.

use std::fs;
use std::path::Path;
use std::process::Command;

use error_runtime::{Renderer, catalog};

use super::errors::{LateError, SeatError};
use super::{Document, every_format};

const PACKAGES: [&str; 2] = ["openapi-typescript@7.13.0", "typescript@5.9.3"];

/// `SCHEMA`, `ERROR` and `PARAMS` say where a format has its types, its error and its parameters.
const CLIENT: &str = r#"
import type { paths } from "./SCHEMA";
type Content = paths["/0"]["get"]["responses"][409]["content"];

export function describe(body: Content[keyof Content]): string {
  const error = ERROR;
  if (error.code === "taken") {
    const seat: number = error.PARAMS.seat;
    const holder: string | null = error.PARAMS.holder;
    const retryable: boolean = error.meta.retryable;
    // @ts-expect-error: that is another code's parameter
    error.PARAMS.card;
    // @ts-expect-error: it may be null
    error.PARAMS.holder.length;
    return `${seat} ${holder} ${retryable}`;
  }
  if (error.code === "late") {
    const params: { minutes: number } | { day: string } = error.PARAMS;
    return JSON.stringify(params);
  }
  // @ts-expect-error: this response has no such code
  return error.code === "throttled" ? "" : "other";
}
"#;

/// Google's body has its code in one of its details, and each parameter as a text.
const GOOGLE_CLIENT: &str = r#"
import type { paths } from "./SCHEMA";
type Content = paths["/0"]["get"]["responses"][409]["content"];

export function describe(body: Content[keyof Content]): string {
  for (const detail of body.error.details) {
    if (detail["@type"] !== "type.googleapis.com/google.rpc.ErrorInfo") continue;
    if (detail.reason === "TAKEN") {
      const code: "taken" = detail.metadata["error-code"];
      const seat: string = detail.metadata.seat;
      return `${code} ${seat}`;
    }
    // @ts-expect-error: this response has no such reason
    if (detail.reason === "THROTTLED") return "";
  }
  return "other";
}
"#;

fn run(folder: &Path, program: &str, arguments: &[&str]) {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{program}: {text}");
}

#[test]
#[ignore = "needs npm"]
fn tools_a_code_narrows_to_its_parameters_in_each_format() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let install =
        ["install", "--prefix", ".", "--prefer-offline", "--no-audit", "--ignore-scripts"];
    run(folder, "npm", &[&install[..], &PACKAGES].concat());
    let tool = |name: &str| folder.join("node_modules/.bin").join(name).display().to_string();
    let mut clients = Vec::new();
    for (number, renderer) in every_format(Renderer::builder().params(true)).iter().enumerate() {
        let document = Document::of_catalog(&catalog![SeatError, LateError], renderer);
        let (json, types) = (format!("api{number}.json"), format!("api{number}.ts"));
        fs::write(folder.join(&json), document.0.to_string()).unwrap();
        run(folder, &tool("openapi-typescript"), &[&json, "--output", &types]);

        let example = &document.schemas()["Error.taken"]["examples"][0];
        let client = if example.get("code").is_some() {
            CLIENT.replace("ERROR", "body").replace("PARAMS", "params")
        } else if example.get("errors").is_some() {
            CLIENT.replace("ERROR", "body.errors[0]").replace("PARAMS", "meta.params")
        } else {
            GOOGLE_CLIENT.to_owned()
        };
        let name = format!("client{number}.ts");
        fs::write(folder.join(&name), client.replace("SCHEMA", &format!("api{number}"))).unwrap();
        clients.push(name);
    }
    let mut arguments = vec!["--strict", "--noEmit", "--skipLibCheck"];
    arguments.extend(clients.iter().map(String::as_str));
    run(folder, &tool("tsc"), &arguments);
}
