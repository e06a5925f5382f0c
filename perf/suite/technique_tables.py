"""Turns the checks without each technique into Markdown."""

import shlex
from collections import defaultdict

from .tables import Row, code, table
from .techniques import Omission, TechniqueRun


def technique_row(technique: str, omissions: list[Omission]) -> Row:
    kept = [each for each in omissions if not each.is_lost]
    lost = [each.used.verdict for each in omissions if each.is_lost]
    # A search that a bug has cut short has no size to compare.
    growth = [each.omitted.states / each.used.states for each in kept
              if each.used.verdict == "safe" and each.used.states]
    return [code(technique), str(len(omissions)), str(lost.count("safe")),
            str(lost.count("unsafe")), f"{max(growth):.1f}" if growth else "",
            f"{sum(each.used.seconds for each in kept):.1f}",
            f"{sum(each.omitted.seconds for each in kept):.1f}"]


def render_techniques(run: TechniqueRun) -> str:
    groups: dict[str, list[Omission]] = defaultdict(list)
    for omission in run.omissions:
        groups[omission.technique].append(omission)
    ranked = sorted(groups.items(),
                    key=lambda group: (-sum(each.is_lost for each in group[1]), group[0]))
    lost = [[code(technique), code(each.test), each.used.verdict, f"{each.used.seconds:.2f}"]
            for technique, omissions in ranked for each in omissions if each.is_lost]
    blocks = ["## What each technique decides\n",
              f"{run.machine} Each of {len({each.test for each in run.omissions})} decided tests "
              f"once without each technique that it used, with {code(shlex.join(run.options))}. "
              "The last three columns are of the verdicts that stay.\n",
              table(["technique", "used in", "proofs lost", "bugs lost", "states, at most times",
                     "s with it", "s without"], [technique_row(*group) for group in ranked])]
    if lost:
        blocks += [f"### Verdicts lost: {len(lost)}\n",
                   table(["without", "test", "with it", "s"], lost)]
    return "\n".join(blocks)
