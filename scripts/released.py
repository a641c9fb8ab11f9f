"""The released commit, for the scripts beside this file."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / ".ci" / "released"
COMMIT = (RECORDS / "commit").read_text().strip()
SKIPPED = RECORDS / "skipped.toml"
UPGRADE = RECORDS / "upgrade.patch"
# What users have stored must open as it is, so the patch may not touch it.
STORED_SUFFIXES = (".json", ".ftl")


def run(*command: str | Path, folder: Path, environment: dict[str, str] | None = None, capture: bool = False) -> str:
    """Runs a command, and ends the script if it fails."""
    stdout = subprocess.PIPE if capture else None
    finished = subprocess.run(command, cwd=folder, env=environment, stdout=stdout, text=True, check=False)
    if finished.returncode != 0:
        sys.exit(f"`{' '.join(map(str, command))}` failed in {folder}")
    return finished.stdout or ""


def metadata(folder: Path) -> dict[str, Any]:
    """What Cargo knows of a workspace's own packages."""
    text = run("cargo", "metadata", "--no-deps", "--format-version=1", folder=folder, capture=True)
    return dict(json.loads(text))


def extract(folder: Path) -> None:
    """Writes the files of the released commit into a new folder."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode != 0:
        sys.exit(
            f"cannot read the released commit {COMMIT}, which .ci/released/commit names.\n"
            f"{archive.stderr.decode().strip()}\n"
            "In a shallow clone, run `git fetch --unshallow`."
        )
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)


def upgrade(folder: Path) -> None:
    """Applies the changelog's upgrade steps to the files of the released commit."""
    text = UPGRADE.read_text()
    for line in text.splitlines():
        if line.startswith(("--- a/", "+++ b/")) and line.split("\t")[0].endswith(STORED_SUFFIXES):
            sys.exit(f"{UPGRADE} changes {line[6:]}, but what users have stored must open with no patch")
    if text.strip():
        run("patch", "-p1", "--silent", "--batch", "--fuzz=0", "--input", UPGRADE, folder=folder)


def read_skipped(table: str) -> dict[str, str]:
    """One table of the file of what is left out, with the reason for each entry."""
    try:
        tables = tomllib.loads(SKIPPED.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        sys.exit(f"{SKIPPED}: {error}")
    for name in tables.keys() - {"tests", "interface"}:
        sys.exit(f"{SKIPPED}: `{name}` must be under [tests] or [interface]")
    for name, reason in tables.get(table, {}).items():
        if not isinstance(reason, str) or not reason.strip():
            sys.exit(f'{SKIPPED}: `{name}` has no reason; write "name" = "reason"')
    return dict(tables.get(table, {}))
