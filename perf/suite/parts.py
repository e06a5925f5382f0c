"""The experiments. Each says which tools run on which programs."""

import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from .models import LIVENESS_SPEC, UNBOUNDED_MODEL, Instance, select
from .process import RunFailed, TimedOut
from .results import Results, Series
from .tools import Copies, Plateau, Rumur, Spin, Tool, Unfinished

# Their state spaces are infinite even with queues of one message.
INFINITE_PAPER_PROGRAMS = ("07_", "08_")

# Tests of the corpus with large local states, which no plain search finishes.
PORTFOLIO = "projects/p-org+P/Tst/PortfolioTests"
LARGE_STATE_TESTS = {
    "Paxos_map": [f"{PORTFOLIO}/Paxos/Paxos_map"],
    "integration-callback-nexus": ["projects/temporalio+temporal/tests/umpire2/testdata/genmodels/"
                                   "integration-callback-nexus/p/Umpire.pproj"],
    "BenOr": [f"{PORTFOLIO}/BenOr"],
    "tcSingleClient": ["tutorial/1_ClientServer/ClientServer.pproj",
                       "--testcase", "tcSingleClient"],
}


Trial = tuple[Series, Tool]


def trial(part: str, instance: Instance, variant: str, threads: int, tool: Tool) -> Trial:
    return Series(part, instance.model, instance.size, variant, threads), tool


def is_peer(tool: Tool) -> bool:
    return isinstance(tool, (Spin, Rumur))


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
    release: Path | None
    corpus: Path
    faults: list[str] = field(default_factory=list)

    def plateau(self, program: Instance | Path, threads: int, *options: str) -> Plateau:
        return Plateau(self.binary, program, ["--threads", str(threads), *options])

    def exhaustive(self, instance: Instance, threads: int) -> Plateau:
        return self.plateau(instance, threads, "--no-reduce", "--bound", str(instance.bound))

    def repeat(self, *trials: Trial) -> None:
        """The trials take turns, so that a machine whose speed drifts treats them alike."""
        with tempfile.TemporaryDirectory(prefix="plateau-perf-") as scratch:
            for turn in range(max(self.repetitions, self.peer_repetitions)):
                for index, (series, tool) in enumerate(trials):
                    wanted = self.peer_repetitions if is_peer(tool) else self.repetitions
                    if turn < wanted and not series.failure:
                        self.sample(series, tool, Path(scratch, str(index)))

    def sample(self, series: Series, tool: Tool, folder: Path) -> None:
        name = f"{series.part}: {series.program} ({series.size}), {series.variant}"
        try:
            if not series.samples:
                folder.mkdir()
                series.compile_seconds = tool.prepare(folder)
            sample = tool.run(folder, self.timeout)
            series.samples.append(sample)
            print(f"{name}, {series.threads} threads: {sample.states:,} states, "
                  f"{sample.seconds:.2f} s", file=sys.stderr)
        except RunFailed as failure:
            series.failure = str(failure)
            print(f"{name}: {failure}", file=sys.stderr)
            if not is_peer(tool) or not isinstance(failure, TimedOut):
                self.faults.append(f"{name} failed")
        self.results.record(series)

    def check_count(self, instance: Instance, series: Series) -> None:
        for states in {sample.states for sample in series.samples}:
            if not instance.agrees_with(states):
                self.faults.append(f"{series.variant} found {states:,} states in {instance.model} "
                                   f"({instance.size}), not {instance.states:,}")


def raw_speed(bench: Bench) -> None:
    for instance in select(bench.models, bench.size):
        trials = []
        for threads in bench.threads:
            tools: dict[str, Tool] = {"Plateau": bench.exhaustive(instance, threads),
                                      "SPIN": Spin(instance, threads),
                                      "Rumur": Rumur(instance, threads)}
            trials += [trial("speed", instance, name, threads, tools[name]) for name in tools]
        bench.repeat(*trials)
        for series, _ in trials:
            bench.check_count(instance, series)


def speed_up(bench: Bench) -> None:
    for instance in select(bench.models, bench.size):
        trials = [trial("threads", instance, "Plateau", 1, bench.exhaustive(instance, 1))]
        for threads in sorted(set(bench.threads) - {1}):
            tools: dict[str, Tool] = {"Plateau": bench.exhaustive(instance, threads),
                                      "copies": Copies(bench.exhaustive(instance, 1), threads)}
            trials += [trial("threads", instance, name, threads, tools[name]) for name in tools]
        bench.repeat(*trials)


def scaling(bench: Bench) -> None:
    threads = max(bench.threads)
    for huge in select(bench.models, "huge"):
        instances = [*select([huge.model], "large"), huge]
        trials = [trial("scaling", instance, "Plateau", threads,
                        bench.exhaustive(instance, threads)) for instance in instances]
        bench.repeat(*trials)
        for instance, (series, _) in zip(instances, trials):
            bench.check_count(instance, series)


def proof_cost(bench: Bench) -> None:
    """A proof may come before the bound; the bounded-only run then stops at the same round."""
    threads = max(bench.threads)

    def compare(program: Instance | Path, name: str, *limit: str) -> None:
        tool = bench.plateau(program, threads, "--no-reduce", *limit)
        proof = Series("proof", name, bench.size, "proof", threads)
        with tempfile.TemporaryDirectory(prefix="plateau-perf-") as scratch:
            bench.sample(proof, tool, Path(scratch, "first"))
        if proof.samples:
            bound = str(proof.samples.pop().bound)
            bench.repeat((proof, bench.plateau(program, threads, "--no-reduce", *limit)),
                         (Series("proof", name, bench.size, "bounded-only", threads),
                          bench.plateau(program, threads, "--no-reduce", "--bound", bound)))

    if bench.size == "large":
        compare(UNBOUNDED_MODEL, "pipeline")
        compare(UNBOUNDED_MODEL, "pipeline (Algorithm 1)", "--prover", "convergence", "--no-infer")
    for instance in select(bench.models, bench.size):
        compare(instance, instance.model, "--max-bound", str(instance.bound))


def liveness_cost(bench: Bench) -> None:
    """The large size has about ten million states, with reductions and without."""
    threads = max(bench.threads)
    for instance in select([LIVENESS_SPEC.parent.name], bench.size):
        smaller = replace(instance, constants={"KEYS": instance.constants["KEYS"] - 1})
        for name, program, flags in (("reduced", instance, ""),
                                     ("unreduced", smaller, "--no-reduce")):
            options = [str(LIVENESS_SPEC), "--bound", str(instance.bound), *flags.split()]
            bench.repeat(*((Series("liveness", name, bench.size, variant, threads),
                            bench.plateau(program, threads, *options, *more.split()))
                           for variant, more in (("on", ""), ("off", "--no-liveness"))))


def reductions(bench: Bench) -> None:
    """On one thread, where SPIN's reduction is strongest."""
    for instance in select(bench.models, bench.size):
        bound = str(instance.bound)
        tools: dict[str, Tool] = {"unreduced": bench.exhaustive(instance, 1),
                                  "reduced": bench.plateau(instance, 1, "--bound", bound),
                                  "default": bench.plateau(instance, 1, "--max-bound", bound),
                                  "SPIN": Spin(instance, 1, reduce=True)}
        bench.repeat(*(trial("reductions", instance, name, 1, tools[name]) for name in tools))


def paper_programs(bench: Bench) -> None:
    if bench.paper is None:
        print("paper: skipped; name the folder of the paper's programs with --paper",
              file=sys.stderr)
        return
    threads = max(bench.threads)
    for program in sorted(bench.paper.iterdir()):
        if program.is_dir() and not program.name.startswith(INFINITE_PAPER_PROGRAMS):
            bench.repeat((Series("paper", program.name, "as published", "Plateau", threads),
                          bench.plateau(program, threads)))


def against_release(bench: Bench) -> None:
    """Without reductions, so that both binaries go through the same states."""
    if bench.release is None or not bench.corpus.is_dir():
        print("release: skipped; name a release's binary with --release, and the corpus with "
              "--corpus", file=sys.stderr)
        return
    threads = max(bench.threads)
    options = ["--no-reduce", "--no-hunt", "--bound", "3", "--threads", str(threads),
               "--timeout", "10" if bench.size == "large" else "2"]
    for name, (path, *selection) in LARGE_STATE_TESTS.items():
        arguments = ["check", str(bench.corpus / path), *selection, *options]
        bench.repeat(*((Series("release", name, bench.size, variant, threads),
                        Unfinished([str(binary), *arguments]))
                       for variant, binary in (("release", bench.release),
                                               ("Plateau", bench.binary))))


PARTS: dict[str, Callable[[Bench], None]] = {
    "speed": raw_speed,
    "threads": speed_up,
    "scaling": scaling,
    "proof": proof_cost,
    "liveness": liveness_cost,
    "reductions": reductions,
    "paper": paper_programs,
    "release": against_release,
}
