"""Draws the faults to seed, in the tests that get no verdict."""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .corpus import Entry, Outcome
from .mutations import KINDS, Mutation, find_mutations

HALVES = ("tune", "report")


@dataclass(frozen=True)
class Draw:
    entry: Entry
    file: Path  # From the corpus's folder.
    mutation: Mutation


def read_source(file: Path) -> str:
    return file.read_bytes().decode(errors="surrogateescape")


def is_open(outcome: Outcome) -> bool:
    return outcome.entry.is_of("undecided") and outcome.verdict in ("unknown", "bounded")


def files_of(outcome: Outcome, corpus: Path) -> list[Path]:
    """Those with a state of some machine of the test."""
    states = outcome.result.get("coverage", {}).get("states", [])
    files = {Path(state["file"]).resolve() for state in states}
    return sorted(file for file in files if file.is_relative_to(corpus))


def draw_faults(tests: list[Outcome], corpus: Path, half: str, count: int) -> Iterator[Draw]:
    """The programs take turns, so that one with many tests counts no more than the others."""
    programs: dict[str, list[Outcome]] = defaultdict(list)
    for test in tests:
        programs[test.entry.project].append(test)
    order = sorted(programs)
    random.Random(half).shuffle(order)
    drawn = set()
    for number in range(count):
        dice = random.Random(f"{half} {number}")
        test = dice.choice(programs[order[number % len(order)]])
        kind = dice.choice(KINDS)
        sites = [Draw(test.entry, file.relative_to(corpus), mutation)
                 for file in files_of(test, corpus)
                 for mutation in find_mutations(read_source(file)) if mutation.kind == kind]
        if sites and (draw := dice.choice(sites)) not in drawn:
            drawn.add(draw)
            yield draw
