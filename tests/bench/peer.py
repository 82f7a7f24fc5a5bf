"""The classic CLIPS benchmarks, beside a real CLIPS."""

import gzip
import os
import re
from pathlib import Path
from statistics import geometric_mean
from typing import Iterator

from measure import Bench, table

SUDOKU = Path("/usr/share/doc/clips-common/examples/sudoku")
# The folder that holds manners/ and waltz/, as the CLIPS sources have them.
CLASSICS = Path(os.environ["CLIPS_EXAMPLES"]) if os.environ.get("CLIPS_EXAMPLES") else None


def read(path: Path) -> str:
    packed = path.with_name(path.name + ".gz")
    data = gzip.decompress(packed.read_bytes()) if packed.exists() else path.read_bytes()
    return data.decode("cp1252")


def batch(bench: Bench, name: str, rules: str, facts: str = "") -> Path:
    """A batch file that loads, runs, and prints the number that the next fact gets."""
    bench.write(f"{name}.clp", rules)
    bench.write(f"{name}.fct", facts)
    return bench.write(f"{name}.bat", f'(load* "{name}.clp")\n(reset)\n(load-facts "{name}.fct")\n'
                       "(run)\n(printout t (fact-index (assert (finished))) crlf)\n(exit)\n")


def classic_rules(folder: Path, name: str) -> str:
    # Waltz defines an atan2, which CLIPS 6.4 refuses since it has its own.
    return read(folder / name / f"{name}.clp").replace("atan2", "own-atan2")


def workloads(bench: Bench) -> Iterator[tuple[str, Path]]:
    if CLASSICS is None:
        print("Manners and Waltz are left out: set CLIPS_EXAMPLES to the folder that holds them.")
    else:
        for name, size in ("manners", 128), ("waltz", 50):
            facts = read(CLASSICS / name / f"{name}{size}.fct")
            yield f"{name.title()} {size}", batch(bench, name, classic_rules(CLASSICS, name), facts)
    for puzzle in "grid4x4-p17", "grid5x5-p1":
        parts = "sudoku", "solve", "output-none", f"puzzles/{puzzle}"
        rules = "\n".join(read(SUDOKU / f"{part}.clp") for part in parts)
        yield f"Sudoku {puzzle}", batch(bench, puzzle, rules)


def compare(bench: Bench) -> None:
    clips = os.environ.get("CLIPS") or "clips"
    if not os.environ.get("CLIPS"):
        print("\nThe peer is Debian's clips, 6.30. Set CLIPS to the path of a CLIPS 6.4.")
    # The two versions number facts differently, and only 6.4 has println.
    probe = bench.write("version.bat", '(printout t (member$ println (get-function-list)))\n(exit)\n')
    is_6_4 = re.search(r"^\d+", bench.run([clips, "-f2", probe]).output) is not None
    ours: list[str | Path] = [bench.cli, "run", "--clips-version", "6.4" if is_6_4 else "6.30"]
    programs = list(workloads(bench))

    def rows() -> Iterator[list[str]]:
        plain: list[float] = []
        recording: list[float] = []
        for name, path in programs:
            theirs, fast, kept = bench.side_by_side(
                [clips, "-f2", path], [*ours, path], [*ours, "--history", path])
            if not theirs.output == fast.output == kept.output:
                raise RuntimeError(f"{name} does not print what CLIPS prints")
            plain.append(theirs.seconds / fast.seconds)
            recording.append(theirs.seconds / kept.seconds)
            yield [name, f"{theirs.seconds:.3f}", f"{fast.seconds:.3f}", f"{plain[-1]:.2f}",
                   f"{theirs.mebibytes:.0f}", f"{fast.mebibytes:.0f}",
                   f"{kept.seconds:.3f}", f"{recording[-1]:.2f}", f"{kept.mebibytes:.0f}"]
        yield ["Geometric mean", "", "", f"{geometric_mean(plain):.2f}", "", "", "",
               f"{geometric_mean(recording):.2f}", ""]

    table(f"Beside CLIPS {'6.4' if is_6_4 else '6.30'}",
          ["Program", "CLIPS, s", "Ours, s", "Times as fast", "CLIPS, MiB", "Ours, MiB",
           "With history, s", "Times as fast", "MiB"], rows())
