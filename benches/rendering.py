"""Time, instructions and allocations of each subject in src/."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from targets import at_least, at_most

HERE = Path(__file__).resolve().parent
PROGRAMS = HERE / "target" / "release"
PRODUCT = "error-runtime"
LIMIT = "The limit: bytes by hand"


@dataclass
class Result:
    nanoseconds: float
    instructions: float
    allocations: int
    size: int


def lines(*command: str | Path) -> list[str]:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()


def instructions() -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        marks = [f"--{option}=instructions::counted" for option in ("zero-before", "dump-after")]
        rounds = lines("valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={folder}/out", *marks, PROGRAMS / "instructions")
        dumps = [Path(f"{folder}/out.{number + 1}").read_text() for number in range(len(rounds))]
    return [int(re.findall(r"^totals: (\d+)", dump, re.M)[0]) / int(count) for dump, count in zip(dumps, rounds)]


def report() -> None:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir", HERE / "target"], cwd=HERE, check=True)
    *times, speed_up = lines(PROGRAMS / "times")
    jobs: dict[str, dict[str, Result]] = {}
    print("| Job | Subject | ns | Instructions | Allocations | Bytes |\n|---|---|--:|--:|--:|--:|")
    for line, count, memory in zip(times, instructions(), lines(PROGRAMS / "allocations"), strict=True):
        job, name, nanoseconds = line.split("\t")
        result = jobs.setdefault(job, {})[name] = Result(float(nanoseconds), count, *map(int, memory.split()))
        print(f"| {job} | {name} | {result.nanoseconds:,.1f} | {count:,.0f} | {result.allocations} | {result.size:,} |")
    print()
    for job, results in jobs.items():
        judge(job, results)
    shared, apart = map(float, speed_up.split())
    at_least(f"Two threads on one renderer against one thread (on two renderers, {apart:.2f})", shared, 1.8)
    at_most("Copies of a message's text in the binary", (PROGRAMS / "times").read_bytes().count(b"ManyLocales de 0025: no filter"), 1)


def judge(job: str, results: dict[str, Result]) -> None:
    (first_name, first), *others = results.items()
    if PRODUCT in results:
        own = results[PRODUCT].nanoseconds
        fastest = min(result.nanoseconds for name, result in results.items() if name not in (PRODUCT, LIMIT))
        at_least(f"{job}, times faster than the fastest peer", fastest / own, 4 if LIMIT in results else 3)
        if LIMIT in results:
            at_most(f"{job}, times the limit", own / results[LIMIT].nanoseconds, 3)
    elif "buffer" in job:
        at_most(f"{job}, allocations", max(result.allocations for result in results.values()), 0)
    elif "validation" in job:
        at_most("Ten times the violations, time", others[0][1].nanoseconds / first.nanoseconds, 11)
        at_most("Ten times the violations, bytes allocated", others[0][1].size / first.size, 11)
    else:
        for name, result in others:
            at_most(f"{job}: {name} against {first_name}", result.nanoseconds / first.nanoseconds, 1.2)
