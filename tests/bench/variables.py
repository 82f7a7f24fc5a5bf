"""Facts with variables, and what being ready for them costs a ground program."""

import re
from typing import Iterator

from measure import WORKLOADS, Bench, table


def workloads(bench: Bench) -> None:
    def rows() -> Iterator[list[str]]:
        for name in "ground-closure", "open-join":
            program = WORKLOADS / f"{name}.joshua"
            cost = bench.side_by_side([bench.cli, "run", program], rounds=15)[0]
            totals = bench.profile(program)["totals"]
            yield [name, cost.output.split()[-1], str(sum(totals["joins"].values())),
                   f"{cost.seconds * 1000:.1f}", f"{cost.mebibytes:.0f}"]

    table("Joshua workloads", ["Workload", "Results", "Pairs tried", "ms", "MiB"], rows())


def dispatch_cost(bench: Bench) -> None:
    program = WORKLOADS / "ground-closure.joshua"
    declared = re.sub(r"^(\(define-predicate .*)\)$",
                      r"\1 (no-variables-in-data-mixin default-predicate-model))",
                      program.read_text(), flags=re.MULTILINE)
    static = bench.instructions(bench.write("declared.joshua", declared))
    dynamic = bench.instructions(program)
    table("The cost of dynamic dispatch",
          ["Workload", "Declared ground, instructions", "Dispatched, instructions", "Cost"],
          [["ground-closure", f"{static:,}", f"{dynamic:,}", f"{dynamic / static - 1:+.2%}"]])
