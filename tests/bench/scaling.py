"""Whether the cost of a token stays level as a workload grows."""

import random
import re
from pathlib import Path
from typing import Iterator

import peer
from measure import WORKLOADS, Bench, table


def guests(n: int) -> str:
    """Data in the manner of Manners: as many men as women, each with two or three hobbies."""
    chance = random.Random(n)
    facts = [f"(guest (name n{i}) (sex {'mf'[i % 2]}) (hobby h{hobby}))"
             for i in range(n) for hobby in chance.sample(range(3), chance.randint(2, 3))]
    return "\n".join([*facts, f"(last_seat (seat {n}))", "(count (c 1))", "(context (state start))"])


def scenes(facts: str, n: int) -> str:
    """Waltz's drawing, n times side by side. A point is its x times 100, plus its y."""
    lines = [(int(a), int(b)) for a, b in re.findall(r"\(p1 (\d+)\)\s*\(p2 (\d+)\)", facts)]
    width = (max(max(line) for line in lines) // 100 + 1000) * 100
    return "\n".join(["(stage (value duplicate))"] + [
        f"(line (p1 {a + i * width}) (p2 {b + i * width}))" for i in range(n) for a, b in lines])


def runs(bench: Bench) -> Iterator[tuple[str, list[Path]]]:
    for name, sizes in ("ground-closure", (300, 950, 3000)), ("open-join", (1500, 4750, 15000)):
        for size in sizes:
            yield f"{name} {size}", bench.sized(WORKLOADS / f"{name}.joshua", size)
    if peer.CLASSICS is None:
        return
    for n in 128, 276:
        yield f"Manners {n}", [
            peer.batch(bench, "manners", peer.classic_rules(peer.CLASSICS, "manners"), guests(n))]
    drawing = peer.read(peer.CLASSICS / "waltz" / "waltz50.fct")
    for n in 1, 10:
        yield f"Waltz {50 * n}", [
            peer.batch(bench, "waltz", peer.classic_rules(peer.CLASSICS, "waltz"), scenes(drawing, n))]


def growth(bench: Bench) -> None:
    idle = bench.side_by_side([bench.cli, "run", bench.write("empty.joshua", "")])[0]

    def rows() -> Iterator[list[str]]:
        for name, files in runs(bench):
            cost = bench.side_by_side([bench.cli, "run", *files], rounds=3)[0]
            report = bench.profile(*files)
            nodes = [node for node in report["nodes"]
                     if node["kind"] not in ("root", "discrimination", "rule")]
            made = sum(node["successes"] for node in nodes)
            live = sum(node["peak_tokens"] for node in nodes)
            yield [name, f"{made:,}", f"{sum(report['totals']['joins'].values()):,}",
                   f"{(cost.seconds - idle.seconds) * 1e9 / made:.0f}", f"{live:,}",
                   f"{(cost.mebibytes - idle.mebibytes) * 2**20 / live:.0f}"]

    table("Growth", ["Workload", "Tokens made", "Pairs tried", "ns for each token", "Live at peak",
                     "Bytes for each"], rows())


def modify_loop(bench: Bench) -> None:
    def rows() -> Iterator[list[str]]:
        for size in 500_000, 5_000_000, 50_000_000:
            start = bench.write("count.bat", f"(count-to {size})\n")
            cost = bench.run([bench.cli, "run", WORKLOADS / "modify-loop.clp", start])
            yield [f"{size:,}", f"{cost.seconds:.2f}", f"{cost.mebibytes:.1f}"]

    table("A loop of modifies", ["Modifies", "s", "MiB"], rows())
