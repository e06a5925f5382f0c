"""Turns a run of the corpus into Markdown."""

import shlex
from collections import Counter, defaultdict
from pathlib import PurePosixPath

from .corpus import DECIDED, CorpusRun, Outcome
from .tables import Row, code, table


def project_of(outcome: Outcome) -> str:
    """The repository, or the tutorial."""
    parts = PurePosixPath(outcome.entry.project).parts
    return parts[1] if parts[0] == "projects" and len(parts) > 1 else parts[0]


def share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else ""


def project_row(name: str, outcomes: list[Outcome]) -> Row:
    verdicts = Counter(each.verdict for each in outcomes)
    decided = sum(each.decided for each in outcomes)
    return [name, str(len(outcomes)), str(verdicts["safe"]), str(verdicts["unsafe"]),
            str(len(outcomes) - decided), share(decided, len(outcomes)),
            share(sum(each.entry.verdict in DECIDED for each in outcomes), len(outcomes)),
            f"{sum(each.seconds for each in outcomes):.1f}"]


def project_table(counted: list[Outcome]) -> str:
    groups: dict[str, list[Outcome]] = defaultdict(list)
    for outcome in counted:
        groups[project_of(outcome)].append(outcome)
    rows = [project_row(code(name), group) for name, group in groups.items()]
    return table(["project", "tests", "safe", "unsafe", "no verdict", "decided", "in the index",
                  "s"], [*rows, project_row("**all**", counted)])


def reason(outcome: Outcome) -> str:
    error = outcome.result.get("error") or {}
    text = error.get("message") or outcome.result.get("summary", "")
    return code(" ".join(str(text).split())[:160])


def listing(title: str, outcomes: list[Outcome]) -> list[str]:
    if not outcomes:
        return []
    rows = [[code(each.entry.name), each.entry.verdict, each.verdict, each.entry.recorded,
             f"{each.seconds:.2f}", reason(each)] for each in outcomes]
    return [f"### {title}: {len(outcomes)}\n",
            table(["test", "index", "now", "its authors", "s", "result"], rows)]


def changes(outcomes: list[Outcome]) -> list[str]:
    changed = [each for each in outcomes if each.verdict != each.entry.verdict]
    were_decided = [each for each in changed if each.entry.verdict in DECIDED]
    were_open = [each for each in changed if each.entry.is_of("undecided")]
    return [
        *listing("Verdict reversed", [each for each in were_decided if each.decided]),
        *listing("Verdict lost", [each for each in were_decided if not each.decided]),
        *listing("Newly decided", [each for each in were_open if each.decided]),
        *listing("Changed, but still undecided", [each for each in were_open if not each.decided]),
        *listing("No longer refused", [each for each in changed if not each.entry.counts]),
        *listing("Safe, though its authors record a bug",
                 [each for each in outcomes
                  if each.verdict == "safe" and each.entry.recorded.endswith("bug")])]


def liveness(outcomes: list[Outcome]) -> list[str]:
    hot = [each for each in outcomes if each.verdict == "safe" and each.result.get("hot_states")]
    if not hot:
        return []
    unproved = [each for each in hot if each.result.get("liveness") != "proved"]
    proved = len(hot) - len(unproved)
    return [f"Liveness is proved for {proved} of the {len(hot)} safe tests with hot states "
            f"({share(proved, len(hot))}).\n",
            *listing("Safe, with liveness not proved", unproved)]


def render_corpus(run: CorpusRun) -> str:
    counted = [each for each in run.outcomes if each.entry.counts]
    decided = sum(each.decided for each in counted)
    extent = ("that the index does not have as invalid" if len(counted) == run.counted_in_index
              else f"that were run, of {run.counted_in_index}")
    blocks = ["## Real projects\n",
              f"{run.machine} Each test alone, once, with {code(shlex.join(run.options))}.\n"]
    if counted:
        blocks += [f"**Decided: {decided} of the {len(counted)} tests {extent} "
                   f"({share(decided, len(counted))}).**\n", project_table(counted)]
    return "\n".join([*blocks, *liveness(run.outcomes), *changes(run.outcomes)])
