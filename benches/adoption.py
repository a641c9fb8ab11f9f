"""What one error in two languages adds to an axum service: crates, build time and size."""

import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from builds import HERE, SCRATCH, cargo

MANIFEST = """[package]
name = "service"
edition = "2024"
[workspace]
# Cargo builds a dependency by path incrementally, which is slower, and one from a registry not.
[profile.dev.package."*"]
incremental = false
[profile.release]
strip = true
[dependencies]
axum = "0.8"
serde_json = "1"
thiserror = "2"
tokio = { version = "1", features = ["macros", "rt-multi-thread"] }
tracing = "0.1"
"""
MESSAGES = {"en": "seat-taken = Seat { $seat } is taken\n", "de": "seat-taken = Platz { $seat } ist besetzt\n"}
MAIN = """
#[tokio::main]
async fn main() {
    let app = axum::Router::new().route("/", axum::routing::get(book))LAYER;
    axum::serve(tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap(), app).await.unwrap();
}
"""
BY_HAND = """
#[derive(Debug, thiserror::Error)]
#[error("seat {seat} is taken")]
struct SeatTaken { seat: u32 }

async fn book(headers: axum::http::HeaderMap) -> impl axum::response::IntoResponse {
    let error = SeatTaken { seat: 7 };
    tracing::info!(%error);
    let languages = headers.get("accept-language").and_then(|value| value.to_str().ok()).unwrap_or_default();
    (axum::http::StatusCode::CONFLICT, axum::Json(serde_json::json!({ "detail": text(&error, languages) })))
}
"""
IN_ENGLISH = "fn text(error: &SeatTaken, _: &str) -> String { error.to_string() }\n"
WITH_PEER = """
use i18n_embed::{LanguageLoader, fluent::{FluentLanguageLoader, NegotiationStrategy, fluent_language_loader}};

#[derive(rust_embed::RustEmbed)]
#[folder = "locales"]
struct Locales;

static LOADER: std::sync::LazyLock<FluentLanguageLoader> = std::sync::LazyLock::new(|| {
    let loader = fluent_language_loader!();
    loader.load_available_languages(&Locales).unwrap();
    loader
});

fn text(error: &SeatTaken, languages: &str) -> String {
    let asked: Vec<i18n_embed::unic_langid::LanguageIdentifier> = languages.split(',').filter_map(|tag| tag.parse().ok()).collect();
    let loader = LOADER.select_languages_negotiate(&asked, NegotiationStrategy::Filtering);
    i18n_embed_fl::fl!(loader, "seat-taken", seat = error.seat)
}
"""
WITH_PRODUCT = """
#[derive(Debug, thiserror::Error, error_runtime::ApiError)]
#[error("seat {seat} is taken")]
#[api_error(status = 409, response(axum_0_8))]
struct SeatTaken { seat: u32 }

async fn book() -> SeatTaken { SeatTaken { seat: 7 } }
"""


@dataclass(frozen=True)
class Service:
    dependencies: str
    source: str
    layer: str = ""


BASE = Service("", BY_HAND + IN_ENGLISH)
ADOPTERS = {
    "i18n-embed-fl": Service(
        'i18n-embed = { version = "0.16", features = ["fluent-system"] }\ni18n-embed-fl = "0.10"\nrust-embed = "8"\n',
        BY_HAND + WITH_PEER,
    ),
    "error-runtime": Service(
        f'error-runtime = {{ path = "{HERE.parent}/error-runtime", features = ["axum-0_8"] }}\n',
        WITH_PRODUCT,
        ".layer(error_runtime::axum_0_8::ErrorLayer::new(error_runtime::Renderer::default()))",
    ),
}


def write(service: Service) -> Path:
    crate = SCRATCH / "service"
    (crate / "src").mkdir(parents=True, exist_ok=True)
    (crate / "Cargo.toml").write_text(MANIFEST + service.dependencies)
    (crate / "src" / "main.rs").write_text(service.source + MAIN.replace("LAYER", service.layer))
    (crate / "i18n.toml").write_text('fallback_language = "en"\n[fluent]\nassets_dir = "locales"\n')
    for language, message in MESSAGES.items():
        (crate / "locales" / language).mkdir(parents=True, exist_ok=True)
        (crate / "locales" / language / "service.ftl").write_text(message)
    shutil.copy(HERE / "Cargo.lock", crate)
    return crate


def measure(service: Service) -> tuple[int, float, float]:
    """Its crates, the CPU seconds of a cold debug build, and the KiB of its stripped release program."""
    crate = write(service)
    tree = ["cargo", "tree", "--quiet", "--edges=normal,build", "--prefix=none"]
    lines = subprocess.check_output(tree, cwd=crate, text=True).splitlines()
    shutil.rmtree(crate / "target" / "debug", ignore_errors=True)
    seconds = cargo(crate, "build", crate / "target")[1]
    subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir=target"], cwd=crate, check=True)
    size = (crate / "target" / "release" / "service").stat().st_size
    return len({tuple(line.split()[:2]) for line in lines}), seconds, size / 1024


def report() -> None:
    base = measure(BASE)
    print("\n| Added to an axum service | Crates | CPU seconds, cold debug build | Stripped release program |\n|---|--:|--:|--:|")
    for name, service in ADOPTERS.items():
        crates, seconds, size = (own - common for own, common in zip(measure(service), base))
        print(f"| {name} | {crates} | {seconds:.0f} | {size:,.0f} KiB |", flush=True)
