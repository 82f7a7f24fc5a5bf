"""The experiments of Shrobe's paper, on our examples."""

import os
from pathlib import Path
from statistics import median
from typing import Any, Iterator

from chart import Bars, bar_chart
from measure import EXAMPLES, ROUNDS, Bench, table

# The paper's name, our example, its size, and the paper's ratios in the network and in all.
TABLE_1 = [
    ("Natural deduction", "deduction-ground", 10000, 84725 / 14114, 360740 / 167816),
    ("Troubleshooting", "troubleshooting-tms", 600, 346726 / 79353, 943602 / 645634),
    ("Cryptarithmetic", "cryptarithmetic", 24, 2872276 / 851288, 7309309 / 3489086),
    ("Planning", "blocks-world", 10000, 739605 / 209308, 1413495 / 891742),
]

# The paper's name, our example, and the paper's sizes: semi and full matchers, then mergers.
TABLE_2 = [
    ("Circuits", "circuit", 37, 364, 44, 260),
    ("Cryptarithmetic", "cryptarithmetic", 188, 703, 979, 6816),
    ("Midsummer", "love-tangle", 56, 264, 68, 372),
    ("Discrete event", "bank-queue", 81, 361, 94, 544),
    ("Troubleshooting, ATMS", "troubleshooting-atms", 82, 412, 66, 390),
    ("Troubleshooting, LTMS", "troubleshooting-tms", 120, 754, 146, 849),
    ("Natural deduction", "deduction-mixed", 266, 508, 109, 672),
]

# Our example, its size, and the paper's semi matches, semi joins and speed-up.
SECTION_5 = [
    ("ground", 10000, "100%", "100%", 6.9),
    ("mixed", 10000, "86%", "59%", 2.4),
    ("quantified", 10000, "0%", "0%", 1.0),
]

MODES = "auto", "full"


def network_ms(bench: Bench, files: list[Path]) -> list[float]:
    """The profiler's time at nodes, with dispatch and with the full path forced."""
    rounds = [[sum(node["time_ns"] for node in bench.profile("--dispatch", mode, *files)["nodes"])
               for mode in MODES] for _ in range(ROUNDS)]
    return [median(times) / 1e6 for times in zip(*rounds)]


def run_times(bench: Bench, bars: list[Bars]) -> Iterator[list[str]]:
    for name, example, size, in_network, in_all in TABLE_1:
        files = bench.sized(EXAMPLES / f"{example}.joshua", size)
        semi, full = network_ms(bench, files)
        costs = bench.side_by_side([bench.cli, "run", *files],
                                   [bench.cli, "run", "--dispatch", "full", *files])
        if costs[0].output != costs[1].output:
            raise RuntimeError(f"{example} prints something else on the full path")
        bars.append(Bars(name, full / semi, in_network))
        yield [f"{name} ({example} {size})", f"{semi:.1f}", f"{full:.1f}", f"{full / semi:.1f}",
               f"{in_network:.1f}", *(f"{cost.seconds * 1000:.0f}" for cost in costs),
               f"{costs[1].seconds / costs[0].seconds:.1f}", f"{in_all:.1f}"]


def size_columns(semi: int, full: int, saved: int, paper_semi: int, paper_full: int) -> list[str]:
    return [str(semi), str(full + saved), f"{(full + saved) / semi:.1f}",
            f"{paper_full / paper_semi:.1f}", f"{saved / (full + saved):.0%}"]


def code_sizes(bench: Bench) -> Iterator[list[str]]:
    totals = [[0] * 5, [0] * 5]
    for name, example, *theirs in TABLE_2:
        programs: dict[str, Any] = {
            row["kind"]: row for row in bench.profile(EXAMPLES / f"{example}.joshua")["programs"]}
        row = [f"{name} ({example})"]
        for i, kind in enumerate(("match", "join")):
            sizes = [programs[kind][f"{part}_instructions"] for part in ("semi", "full", "saved")]
            sizes += theirs[2 * i:2 * i + 2]
            totals[i] = [a + b for a, b in zip(totals[i], sizes)]
            row += size_columns(*sizes)
        yield row
    yield ["All", *size_columns(*totals[0]), *size_columns(*totals[1])]


def deductions(bench: Bench, bars: list[Bars]) -> Iterator[list[str]]:
    for version, size, matches, joins, speed_up in SECTION_5:
        files = bench.sized(EXAMPLES / f"deduction-{version}.joshua", size)
        totals = bench.profile(*files)["totals"]
        shares = [f"{totals[kind]['semi'] / sum(totals[kind].values()):.0%}"
                  for kind in ("matches", "joins")]
        semi, full = network_ms(bench, files)
        if version != "ground":
            bars.append(Bars(f"Deduction, {version}", full / semi, speed_up))
        yield [f"{version} {size}", shares[0], matches, shares[1], joins, f"{full / semi:.1f}",
               f"{speed_up:.1f}"]


def experiments(bench: Bench) -> None:
    bars: list[Bars] = []
    table("Table 1: run times",
          ["System", "Network: semi, ms", "Full, ms", "Ratio", "Paper", "In all: semi, ms",
           "Full, ms", "Ratio", "Paper"], run_times(bench, bars))
    table("Table 2: program sizes, in instructions",
          ["System", "Matches: semi", "Full", "Ratio", "Paper", "Saved",
           "Joins: semi", "Full", "Ratio", "Paper", "Saved"], code_sizes(bench))
    table("Section 5: three versions of one deduction",
          ["Version", "Semi matches", "Paper", "Semi joins", "Paper", "Speed-up", "Paper"],
          deductions(bench, bars))
    chart = Path(os.environ.get("CHART") or bench.build / "full-path.svg")
    chart.write_text(bar_chart("Time in the network with the full path forced, as a multiple", bars))
    print(f"\nThe chart is {chart}")
