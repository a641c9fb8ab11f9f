"""Builds and runs the example service, for the scripts beside this file."""

import json
import os
import subprocess
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Running:
    """A process that listens on loopback."""

    pid: int
    port: int

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def get(self, path: str) -> tuple[int, bytes]:
        """A response's status and body."""
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(self.url + path, timeout=30) as response:
                return response.status, response.read()
        except urllib.error.HTTPError as error:
            return error.code, error.read()


def build(profile: str, name: str = "example-service", feature: str | None = None) -> str:
    """Builds an example, and returns the path of its binary."""
    # These flags give each dependency the features that `cargo test --workspace` builds it with.
    as_tested = ["--workspace", "--bin", name, "--examples"]
    targets = as_tested if profile == "dev" else ["--package", name]
    command = ["cargo", "build", *targets, "--profile", profile]
    if feature:
        command += ["--features", f"{name}/{feature}"]
    command.append("--message-format=json-render-diagnostics")
    output = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    paths = [json.loads(line).get("executable") for line in output.splitlines()]
    return next(str(path) for path in paths if path and Path(path).stem == name)


@contextmanager
def running(*command: str, port: int = 0, warehouse: Running | None = None) -> Iterator[Running]:
    """Runs the service or its warehouse, and kills it at the end of the block."""
    environment = {**os.environ, "PORT": str(port)}
    environment.pop("WAREHOUSE_PORT", None)
    if warehouse:
        environment["WAREHOUSE_PORT"] = str(warehouse.port)
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            assert process.stdout
            line = process.stdout.readline()
            if not line.startswith("Listening on"):
                raise SystemExit(f"`{' '.join(command)}` did not start; run it to see why")
            yield Running(process.pid, int(line.rsplit(":", 1)[1]))
        finally:
            process.kill()
