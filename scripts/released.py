"""The released commit, for the scripts beside this file."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / ".ci" / "released"
COMMIT = (RECORDS / "commit").read_text().strip()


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
