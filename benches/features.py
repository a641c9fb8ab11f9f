#!/usr/bin/env python3
"""What the features `datetime`, `list` and `units` add to a small release program.

Cargo runs this file in place of rustc, to note each crate's CPU time. That tells a feature's own
crates from those that are only built again, so one target folder serves all the builds.
"""

import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CRATE = HERE / "target" / "builds" / "features"
TIMES = CRATE / "times"

# Each build's feature, and the message that uses it.
BUILDS = [
    ("", "{ $names } { $when }"),
    ("list", "{ LIST($names) } { $when }"),
    ("datetime", "{ $names } { DATETIME($when) }"),
    ("units", "{ $names } { $when } { DURATION(90) }"),
]
MANIFEST = """[package]
name = "features"
edition = "2024"
[workspace]
[dependencies]
error-runtime = { path = "RUNTIME" }
[profile.release]
strip = true
"""
PROGRAM = """use error_runtime::{ApiError, Context, Renderer};

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, detail = "MESSAGE")]
struct Late { names: Vec<String>, when: std::time::SystemTime }

fn main() {
    let error = Late { names: std::env::args().collect(), when: std::time::SystemTime::now() };
    println!("{:?}", error.render(&Renderer::default(), &Context::new()));
}
"""


def build(feature: str, message: str) -> tuple[list[tuple[str, float]], int]:
    """The CPU seconds of each crate that was compiled, and the program's bytes."""
    (CRATE / "src" / "main.rs").write_text(PROGRAM.replace("MESSAGE", message))
    TIMES.write_text("")
    features = [f"--features=error-runtime/{feature}"] if feature else []
    environment = os.environ | {"RUSTC_WRAPPER": str(HERE / "features.py")}
    command = ["cargo", "build", "--quiet", "--release", "--target-dir=target", *features]
    subprocess.run(command, cwd=CRATE, env=environment, check=True)
    lines = (line.split() for line in TIMES.read_text().splitlines())
    size = (CRATE / "target" / "release" / "features").stat().st_size
    return [(name, float(seconds)) for name, seconds in lines], size


def report() -> None:
    shutil.rmtree(CRATE, ignore_errors=True)
    (CRATE / "src").mkdir(parents=True)
    (CRATE / "Cargo.toml").write_text(MANIFEST.replace("RUNTIME", str(HERE.parent / "error-runtime")))
    shutil.copy(HERE.parent / "Cargo.lock", CRATE)
    base, base_size = build(*BUILDS[0])
    base_names = {name for name, _ in base}
    print("\n| Release build | Crates | CPU seconds | Stripped program |\n|---|--:|--:|--:|")
    print(f"| Default features | {len(base_names)} | {sum(seconds for _, seconds in base):.0f} | {base_size // 1024:,} KiB |", flush=True)
    for feature, message in BUILDS[1:]:
        times, size = build(feature, message)
        added = [(name, seconds) for name, seconds in times if name not in base_names]
        seconds = sum(seconds for _, seconds in added)
        count = len(dict(added))
        print(f"| `{feature}` adds | {count} | {seconds:.0f} | {(size - base_size) // 1024:,} KiB |", flush=True)


def time_rustc() -> int:
    status = subprocess.run(sys.argv[1:], close_fds=False).returncode
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    if name := os.environ.get("CARGO_PKG_NAME"):
        with TIMES.open("a") as times:
            times.write(f"{name} {usage.ru_utime + usage.ru_stime}\n")
    return status


if __name__ == "__main__":
    sys.exit(time_rustc())
