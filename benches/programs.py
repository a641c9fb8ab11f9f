"""Builds the programs in src/bin, and takes their figures."""

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASE = HERE / "target" / "release"
COUNTED = "error_benches::measure::counted"

# A subject's figures by their unit, and a group's figures by subject.
Figures = dict[str, float]
Group = dict[str, Figures]


@dataclass(frozen=True)
class Options:
    """`instructions_only` saves a build and the timing. `prebuilt` is a folder of programs built earlier."""

    instructions_only: bool
    prebuilt: Path | None


# With a backtrace for each of its errors, anyhow would be most of what is measured.
os.environ["RUST_BACKTRACE"] = "0"


def output(*command: str | Path) -> str:
    finished = subprocess.run(command, cwd=HERE, stdout=subprocess.PIPE, text=True, check=False)
    if finished.returncode != 0:
        raise SystemExit(f"`{' '.join(map(str, command))}` failed")
    return finished.stdout


def rows(*command: str | Path) -> list[list[str]]:
    return [line.split() for line in output(*command).splitlines()]


def build_package(name: str, options: Options) -> Path:
    """Builds a program that is a package of its own, and so needs none of the other peers."""
    if options.prebuilt:
        return options.prebuilt.resolve() / name
    output("cargo", "build", "--quiet", "--release", "--package", name, "--target-dir", RELEASE.parent)
    return RELEASE / name


def build(name: str, options: Options, counts_allocations: bool = False) -> Path:
    file_name = f"{name}-allocations" if counts_allocations else name
    if options.prebuilt:
        return options.prebuilt.resolve() / file_name
    features = "count-allocations" if counts_allocations else ""
    output("cargo", "build", "--quiet", "--release", "--bin", name, "--features", features, "--target-dir", RELEASE.parent)
    if counts_allocations:
        shutil.copy(RELEASE / name, RELEASE / file_name)
    return RELEASE / file_name


def callgrind(flags: list[str], program: Path, *arguments: str) -> list[list[str]]:
    """Gives each subject's name, and the number of its calls that were counted."""
    if not shutil.which("valgrind"):
        raise SystemExit("valgrind is not on PATH")
    return rows("valgrind", "-q", "--tool=callgrind", f"--toggle-collect={COUNTED}", *flags, program, "count", *arguments)


def total(profile: Path) -> int:
    return int(re.findall(r"^totals: (\d+)", profile.read_text(), re.M)[0])


def instructions(program: Path, group: str) -> Group:
    with tempfile.TemporaryDirectory() as folder:
        subjects = callgrind([f"--callgrind-out-file={folder}/out", f"--dump-after={COUNTED}"], program, group)
        figures: Group = {}
        for number, (name, calls) in enumerate(subjects, start=1):
            figures[name] = {"instructions": total(Path(folder, f"out.{number}")) / int(calls)}
    return figures


def measure(name: str, options: Options) -> dict[str, Group]:
    """The figures of each group of a program."""
    counting = None if options.instructions_only else build(name, options, counts_allocations=True)
    program = build(name, options)
    groups = {group: instructions(program, group) for group in output(program, "groups").split()}
    if counting is None:
        return groups
    for group, subjects in groups.items():
        for subject, nanoseconds in rows(program, "time", group):
            subjects[subject]["ns"] = float(nanoseconds)
        for subject, count, size in rows(counting, "allocations", group):
            subjects[subject] |= {"allocations": int(count), "bytes": int(size)}
    return groups


def profile(name: str, group: str, subject: str, options: Options) -> None:
    """Prints the instructions that each function takes in one call of a subject."""
    program = build(name, options)
    RELEASE.mkdir(parents=True, exist_ok=True)
    out = RELEASE / f"callgrind.out.{name}"
    [[_, calls]] = callgrind([f"--callgrind-out-file={out}"], program, group, subject)
    # callgrind lists a function once for each file that has code inlined into it.
    by_function: dict[str, float] = {}
    listing = output("callgrind_annotate", "--auto=no", "--threshold=100", "--show-percs=no", out)
    for count, function in re.findall(r"^ *([\d,]+)  [^ :]+:(.+?)(?: \[/.*\])?$", listing, re.M):
        by_function[function] = by_function.get(function, 0) + int(count.replace(",", "")) / int(calls)
    for function, count in sorted(by_function.items(), key=lambda item: -item[1]):
        if count >= 10:
            print(f"{count:8,.0f}  {function}")
    print(f"{total(out) / int(calls):8,.0f}  in all\n\nThe profile of {calls} calls is in {out}")
