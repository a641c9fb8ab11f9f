"""How long the compiler takes on crates that are written here, with and without the derive."""

import resource
import shutil
import subprocess
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
SCRATCH = HERE / "target" / "builds"
LANGUAGES = "en ar cs da de el es fi fr he hu it ja ko nl pl pt ru sv tr".split()
PRODUCT = f'error-runtime = {{ path = "{HERE.parent}/error-runtime" }}\n'
THISERROR = 'thiserror = "2"\n'
PEERS = THISERROR + 'i18n-embed = { version = "0.16", features = ["fluent-system"] }\ni18n-embed-fl = "0.10"\nrust-embed = "8"\n'
SERDE_AND_HTTP = 'serde = { version = "1", features = ["derive"] }\nserde_json = "1"\nhttp = "1"\n'

# The three cases take turns: the variant's fields, its message, and its arguments to `fl!`.
CASES = [
    ("", "You do not have access to the resource {n} in {language}", ""),
    ("{ filter: String }", "The filter {{ $filter }} is not allowed for {n} in {language}", ", filter = filter.as_str()"),
    (
        "{ count: u32 }",
        "{{ $count ->\n        [one] One more {n} in {language}\n       *[other] {{ $count }} more {n} in {language}\n    }}",
        ", count = (*count)",
    ),
]


def write_crate(name: str, dependencies: str, variants: int, derives: list[str], calls_fl: bool = False) -> Path:
    crate = SCRATCH / name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    (crate / "Cargo.toml").write_text(f'[package]\nname = "{name}"\nedition = "2024"\n[workspace]\n[dependencies]\n{dependencies}')
    (crate / "i18n.toml").write_text('fallback_language = "en"\n[fluent]\nassets_dir = "locales"\n')
    shutil.copy(HERE / "Cargo.lock", crate)
    for language in LANGUAGES:
        (crate / "locales" / language).mkdir(parents=True, exist_ok=True)
        messages = (f"e{n} = {CASES[n % 3][1].format(n=n, language=language)}\n" for n in range(variants))
        (crate / "locales" / language / f"{name}.ftl").write_text("".join(messages))
    display = '#[error("failure {}")] ' if "thiserror::Error" in derives else ""
    status = "#[api_error(status = 400)]\n" if "error_runtime::ApiError" in derives else ""
    body = "".join(f"{display.format(n)}E{n} {CASES[n % 3][0]},\n" for n in range(variants))
    source = f"#[derive(Debug, {', '.join(derives)})]\n{status}pub enum Error {{\n{body}}}\n"
    if calls_fl:
        patterns = ["", "{ filter }", "{ count }"]
        arms = "".join(f'Error::E{n} {patterns[n % 3]} => i18n_embed_fl::fl!(loader, "e{n}"{CASES[n % 3][2]}),\n' for n in range(variants))
        source += f"pub fn text(error: &Error, loader: &i18n_embed::fluent::FluentLanguageLoader) -> String {{ match error {{\n{arms}}} }}\n"
    (crate / "src" / "lib.rs").write_text(source)
    return crate


def cargo(crate: Path, command: str, target: Path) -> tuple[float, float]:
    """Wall-clock seconds and CPU seconds."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start, before = time.perf_counter(), spent()
    subprocess.run(["cargo", command, "--quiet", "--target-dir", target], cwd=crate, check=True)
    return time.perf_counter() - start, spent() - before


def report_checks() -> None:
    ours, theirs = "error_runtime::ApiError", "thiserror::Error"
    crates = {
        "thiserror": write_crate("plain", THISERROR, 500, [theirs]),
        "thiserror and `fl!`": write_crate("peer", PEERS, 500, [theirs], calls_fl=True),
        "`ApiError`": write_crate("alone", PRODUCT, 500, [ours]),
        "`ApiError` and thiserror": write_crate("both", PRODUCT + THISERROR, 500, [ours, theirs]),
        "`ApiError`, 5,000 variants": write_crate("large", PRODUCT, 5000, [ours]),
    }
    times: dict[str, list[float]] = {name: [] for name in crates}
    for edit in range(7):
        for name, crate in crates.items():
            with (crate / "src" / "lib.rs").open("a") as source:
                source.write(f"pub fn edit_{edit}() {{}}\n")
            times[name].append(cargo(crate, "check", SCRATCH / "target")[0])
    best = {name: min(seconds[1:]) for name, seconds in times.items()}
    print("\n| Incremental `cargo check`, 500 variants in 20 locales | Seconds |\n|---|--:|")
    print("".join(f"| {name} | {seconds:.2f} |\n" for name, seconds in best.items()))
    for name in ("`ApiError`", "`ApiError` and thiserror"):
        ratio = best[name] / best["thiserror and `fl!`"]
        print(f"- {name} against thiserror and `fl!`: {ratio:.2f}")
    print(f"- Ten times the variants: {best['`ApiError`, 5,000 variants'] / best['`ApiError`']:.2f}")


def report_cold() -> None:
    crates = {
        "thiserror, serde, serde_json, http and i18n-embed-fl": write_crate("cold_peer", PEERS + SERDE_AND_HTTP, 3, ["thiserror::Error"], calls_fl=True),
        "error-runtime": write_crate("cold", PRODUCT, 3, ["error_runtime::ApiError"]),
    }
    seconds: list[float] = []
    print("\n| Cold `cargo build` | CPU seconds |\n|---|--:|")
    for name, crate in crates.items():
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=crate, check=True)
        shutil.rmtree(crate / "target", ignore_errors=True)
        seconds.append(cargo(crate, "build", crate / "target")[1])
        print(f"| {name} | {seconds[-1]:.1f} |")
    print(f"\n- A cold build against the peers: {seconds[1] / seconds[0]:.2f}")
