"""Running a program, and finding what that cost."""

import json
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Sequence

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent.parent / "data" / "examples"
WORKLOADS = HERE / "workloads"
ROUNDS = int(os.environ.get("ROUNDS", "5"))

Command = Sequence[str | Path]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float  # user and system time of the whole process
    mebibytes: float  # its peak resident size
    output: str


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path

    @property
    def cli(self) -> Path:
        return self.build / "app" / "retescope-cli"

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path

    def sized(self, program: Path, size: int) -> list[Path]:
        """The files that run a Joshua program with its *size* set."""
        return [self.write(f"size-{size}.joshua", f"(defparameter *size* {size})\n"), program]

    def run(self, command: Command) -> Cost:
        # A child of Python starts at Python's size, so the size is taken by GNU time.
        with tempfile.NamedTemporaryFile("r") as size, tempfile.TemporaryFile("w+") as output:
            child = subprocess.Popen(
                ["time", "-f", "%M", "-o", size.name, *command],
                cwd=self.scratch, stdin=subprocess.DEVNULL, stdout=output,
            )
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode != 0:
                raise subprocess.CalledProcessError(child.returncode, [str(x) for x in command])
            output.seek(0)
            return Cost(usage.ru_utime + usage.ru_stime, int(size.read()) / 1024, output.read())

    def side_by_side(self, *commands: Command, rounds: int = ROUNDS) -> list[Cost]:
        """Runs the commands in turn, round after round, and gives each one's median run."""
        runs = [[self.run(command) for command in commands] for _ in range(rounds)]
        return [sorted(costs)[rounds // 2] for costs in zip(*runs)]

    def profile(self, *arguments: str | Path) -> dict[str, Any]:
        report: dict[str, Any] = json.loads(
            self.run([self.cli, "profile", "--json", *arguments]).output)
        return report

    def instructions(self, *arguments: str | Path) -> int:
        log = self.scratch / "valgrind.log"
        self.run(["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--log-file={log}",
                  "--cachegrind-out-file=/dev/null", self.cli, "run", *arguments])
        found = re.search(r"I\s+refs:\s+([\d,]+)", log.read_text())
        if found is None:
            raise RuntimeError("valgrind counted no instructions")
        return int(found[1].replace(",", ""))


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a Markdown table, a row as soon as it has been measured."""
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n| --- |{' ---: |' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
