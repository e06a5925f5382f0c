"""The experiments. Each says which tools run on which programs."""

import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .models import UNBOUNDED_MODEL, Instance, select
from .process import RunFailed, TimedOut
from .results import Results, Series
from .tools import Plateau, Rumur, Spin, Tool

# Their state spaces are infinite even with queues of one message.
INFINITE_PAPER_PROGRAMS = ("07_", "08_")


@dataclass
class Bench:
    binary: Path
    results: Results
    models: list[str]
    size: str
    threads: list[int]
    repetitions: int
    peer_repetitions: int
    timeout: float
    paper: Path | None
    faults: list[str] = field(default_factory=list)

    def plateau(self, program: Instance | Path, threads: int, *options: str) -> Plateau:
        return Plateau(self.binary, program, ["--threads", str(threads), *options])

    def exhaustive(self, instance: Instance, threads: int) -> Plateau:
        return self.plateau(instance, threads, "--no-reduce", "--bound", str(instance.bound))

    def repeat(self, series: Series, tool: Tool) -> Series:
        name = f"{series.part}: {series.program} ({series.size}), {series.variant}"
        repetitions = self.repetitions if isinstance(tool, Plateau) else self.peer_repetitions
        with tempfile.TemporaryDirectory(prefix="plateau-perf-") as folder:
            try:
                series.compile_seconds = tool.prepare(Path(folder))
                for _ in range(repetitions):
                    sample = tool.run(Path(folder), self.timeout)
                    series.samples.append(sample)
                    self.results.record(series)
                    print(f"{name}, {series.threads} threads: {sample.states:,} states, "
                          f"{sample.seconds:.2f} s", file=sys.stderr)
            except RunFailed as failure:
                series.failure = str(failure)
                self.results.record(series)
                print(f"{name}: {failure}", file=sys.stderr)
                if isinstance(tool, Plateau) or not isinstance(failure, TimedOut):
                    self.faults.append(f"{name} failed")
        return series

    def run(self, part: str, instance: Instance, variant: str, threads: int, tool: Tool) -> Series:
        return self.repeat(Series(part, instance.model, instance.size, variant, threads), tool)

    def check_count(self, instance: Instance, series: Series) -> None:
        for states in {sample.states for sample in series.samples}:
            if not instance.agrees_with(states):
                self.faults.append(f"{series.variant} found {states:,} states in {instance.model} "
                                   f"({instance.size}), not {instance.states:,}")


def raw_speed(bench: Bench) -> None:
    for instance in select(bench.models, bench.size):
        for threads in bench.threads:
            tools: dict[str, Tool] = {"Plateau": bench.exhaustive(instance, threads),
                                      "SPIN": Spin(instance, threads),
                                      "Rumur": Rumur(instance, threads)}
            for name, tool in tools.items():
                bench.check_count(instance, bench.run("speed", instance, name, threads, tool))


def scaling(bench: Bench) -> None:
    threads = max(bench.threads)
    for huge in select(bench.models, "huge"):
        for instance in [*select([huge.model], "large"), huge]:
            tool = bench.exhaustive(instance, threads)
            bench.check_count(instance, bench.run("scaling", instance, "Plateau", threads, tool))


def proof_cost(bench: Bench) -> None:
    """A proof may come before the bound; the bounded-only run then stops at the same round."""
    threads = max(bench.threads)

    def compare(program: Instance | Path, name: str, *limit: str) -> None:
        tool = bench.plateau(program, threads, "--no-reduce", *limit)
        proof = bench.repeat(Series("proof", name, bench.size, "proof", threads), tool)
        if proof.samples:
            bound = str(proof.samples[0].bound)
            tool = bench.plateau(program, threads, "--no-reduce", "--bound", bound)
            bench.repeat(Series("proof", name, bench.size, "bounded-only", threads), tool)

    if bench.size == "large":
        compare(UNBOUNDED_MODEL, "pipeline")
        compare(UNBOUNDED_MODEL, "pipeline (Algorithm 1)", "--prover", "convergence", "--no-infer")
    for instance in select(bench.models, bench.size):
        compare(instance, instance.model, "--max-bound", str(instance.bound))


def reductions(bench: Bench) -> None:
    """On one thread, where SPIN's reduction is strongest."""
    for instance in select(bench.models, bench.size):
        bound = str(instance.bound)
        tools: dict[str, Tool] = {"unreduced": bench.exhaustive(instance, 1),
                                  "reduced": bench.plateau(instance, 1, "--bound", bound),
                                  "default": bench.plateau(instance, 1, "--max-bound", bound),
                                  "SPIN": Spin(instance, 1, reduce=True)}
        for name, tool in tools.items():
            bench.run("reductions", instance, name, 1, tool)


def paper_programs(bench: Bench) -> None:
    if bench.paper is None:
        print("paper: skipped; name the folder of the paper's programs with --paper",
              file=sys.stderr)
        return
    threads = max(bench.threads)
    for program in sorted(bench.paper.iterdir()):
        if program.is_dir() and not program.name.startswith(INFINITE_PAPER_PROGRAMS):
            bench.repeat(Series("paper", program.name, "as published", "Plateau", threads),
                         bench.plateau(program, threads))


PARTS: dict[str, Callable[[Bench], None]] = {
    "speed": raw_speed,
    "scaling": scaling,
    "proof": proof_cost,
    "reductions": reductions,
    "paper": paper_programs,
}
