"""Checks each decided test of the corpus again without each technique that it used."""

import sys
import tempfile
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from .corpus import DECIDED, NO_ANSWER, CorpusBench, Outcome
from .results import reading_run, write_json

FORMAT = 1


@dataclass(frozen=True)
class Figures:
    verdict: str
    seconds: float
    states: int

    @staticmethod
    def of(outcome: Outcome) -> "Figures":
        return Figures(outcome.verdict, outcome.seconds, outcome.result.get("stored_states") or 0)


@dataclass(frozen=True)
class Omission:
    test: str
    technique: str
    used: Figures
    omitted: Figures

    @property
    def is_lost(self) -> bool:
        return self.omitted.verdict not in DECIDED

    @property
    def is_fault(self) -> bool:
        reverses = not self.is_lost and self.omitted.verdict != self.used.verdict
        return reverses or self.omitted.verdict in (NO_ANSWER, "invalid")


@dataclass
class TechniqueRun:
    machine: str
    options: list[str]
    omissions: list[Omission] = field(default_factory=list)

    def save(self, path: Path) -> None:
        write_json(path, {"format": FORMAT, **asdict(self)})

    @staticmethod
    def load(path: Path) -> "TechniqueRun":
        with reading_run(path, FORMAT) as document:
            omissions = [Omission(each["test"], each["technique"], Figures(**each["used"]),
                                  Figures(**each["omitted"])) for each in document.pop("omissions")]
            return TechniqueRun(**document, omissions=omissions)


def omit_techniques(bench: CorpusBench, known: list[Outcome], machine: str,
                    path: Path) -> list[str]:
    """Replaces the file, and returns the faults. Known outcomes are of the same bench."""
    entries = bench.entries("techniques")
    if not entries:
        return []
    run = TechniqueRun(machine, bench.options)
    outcomes = {outcome.entry: outcome for outcome in known}
    with tempfile.TemporaryDirectory(prefix="plateau-perf-") as scratch:
        for entry in entries:
            outcome = outcomes.get(entry) or bench.check(entry, Path(scratch))
            for technique in outcome.result.get("techniques", []) if outcome.decided else []:
                without = replace(bench, flags=[*bench.flags, "--without", technique])
                other = without.check(entry, Path(scratch))
                print(f"techniques: {entry.name} without {technique}: {other.verdict}, "
                      f"{other.seconds:.2f} s", file=sys.stderr)
                run.omissions.append(
                    Omission(entry.name, technique, Figures.of(outcome), Figures.of(other)))
            run.save(path)
    return [f"techniques: {each.test} is {each.used.verdict}, but without {each.technique} "
            f"{each.omitted.verdict}" for each in run.omissions if each.is_fault]
