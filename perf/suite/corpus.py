"""Runs the tests of public P projects, each alone, beside the verdicts of their index."""

import json
import re
import shlex
import sys
import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from .process import RunFailed, measure
from .results import reading_run, write_json

FORMAT = 1
INDEX = Path("projects", "tests.tsv")
DECIDED = ("safe", "unsafe")
# In the order in which they speak for a program with several tests.
VERDICTS = ("invalid", "unsafe", "unknown", "bounded", "conditional", "safe")
NO_ANSWER = "no answer"
# A bug is replayed and reported even past the limit.
GRACE_SECONDS = 60


@dataclass(frozen=True)
class Entry:
    """A row of the index. It names no test where the whole program was refused."""

    project: str
    test: str
    verdict: str
    recorded: str

    @property
    def name(self) -> str:
        return f"{self.project} {self.test}".strip()

    @property
    def counts(self) -> bool:
        return self.verdict != "invalid"

    def is_of(self, kind: str) -> bool:
        if kind == "decided":
            return self.verdict in DECIDED
        if kind == "undecided":
            return self.counts and self.verdict not in DECIDED
        return self.verdict == kind


@dataclass(frozen=True)
class Outcome:
    entry: Entry
    seconds: float
    # Plateau's own, without the trace.
    result: dict[str, Any]

    @property
    def verdict(self) -> str:
        return str(self.result["verdict"])

    @property
    def decided(self) -> bool:
        return self.verdict in DECIDED


@dataclass
class CorpusRun:
    machine: str
    options: list[str]
    counted_in_index: int
    outcomes: list[Outcome] = field(default_factory=list)

    def save(self, path: Path) -> None:
        write_json(path, {"format": FORMAT, **asdict(self)})

    @staticmethod
    def load(path: Path) -> "CorpusRun":
        with reading_run(path, FORMAT) as document:
            outcomes = [Outcome(Entry(**each.pop("entry")), **each)
                        for each in document.pop("outcomes")]
            return CorpusRun(**document, outcomes=outcomes)


def read_index(corpus: Path) -> list[Entry]:
    path = corpus / INDEX
    try:
        header, *lines = path.read_text(encoding="utf-8-sig").split("\n")
    except UnicodeDecodeError as error:
        raise ValueError(f"{path} must be UTF-8: {error}") from error
    columns = [name.strip().lower() for name in header.split("\t")]
    if not {"project", "test", "verdict"} <= set(columns):
        raise ValueError(f"{path}:1: expected the columns project, test and verdict, between tabs")
    entries = []
    for number, line in enumerate(lines, start=2):
        row = dict(zip(columns, map(str.strip, line.split("\t"))))
        if row.get("project") and row.get("verdict") in VERDICTS:
            entries.append(Entry(row["project"], row.get("test", ""), row["verdict"],
                                 row.get("recorded", "")))
        elif line.strip():
            raise ValueError(f"{path}:{number}: expected a project and a verdict")
    return entries


@dataclass(frozen=True)
class CorpusBench:
    binary: Path
    corpus: Path
    timeout: float
    threads: int
    flags: list[str]
    pattern: re.Pattern[str] | None
    kinds: list[str]

    @property
    def options(self) -> list[str]:
        return ["--timeout", f"{self.timeout:g}", "--threads", str(self.threads), *self.flags]

    def selects(self, entry: Entry) -> bool:
        return ((not self.pattern or bool(self.pattern.search(entry.name)))
                and (not self.kinds or any(entry.is_of(kind) for kind in self.kinds)))

    def check(self, entry: Entry, folder: Path) -> Outcome:
        command = [str(self.binary), "check", str(self.corpus / entry.project), "--json",
                   *(["--testcase", entry.test] if entry.test else []), *self.options]
        try:
            finished = measure(command, folder, self.timeout + GRACE_SECONDS)
            try:
                result = min(json.loads(finished.output)["results"],
                             key=lambda each: VERDICTS.index(each["verdict"]))
            except (KeyError, ValueError) as error:
                raise finished.failure() from error
        except RunFailed as failure:
            return Outcome(entry, 0.0, {"verdict": NO_ANSWER, "summary": str(failure)})
        result.pop("trace", None)
        return Outcome(entry, finished.seconds, result)

    def entries(self, part: str) -> list[Entry]:
        """Those selected; none if there is no corpus."""
        if not (self.corpus / INDEX).is_file():
            print(f"{part}: skipped; there is no {self.corpus / INDEX}. Name the corpus with "
                  "--corpus", file=sys.stderr)
            return []
        entries = [entry for entry in read_index(self.corpus) if self.selects(entry)]
        if not entries:
            raise ValueError(f"no test of {self.corpus / INDEX} is selected")
        print(f"{part}: {len(entries)} tests with {shlex.join(self.options)}", file=sys.stderr)
        return entries

    def run(self, machine: str, path: Path) -> list[str]:
        """Replaces the file with this run's outcomes, as they come, and returns the faults."""
        entries = self.entries("corpus")
        if not entries:
            return []
        run = CorpusRun(machine, self.options, sum(each.counts for each in read_index(self.corpus)))
        with tempfile.TemporaryDirectory(prefix="plateau-perf-") as scratch:
            for entry in entries:
                outcome = self.check(entry, Path(scratch))
                print(f"corpus: {entry.name}: {outcome.verdict} (index: {entry.verdict}), "
                      f"{outcome.seconds:.2f} s", file=sys.stderr)
                run.outcomes.append(outcome)
                run.save(path)
        return [f"corpus: {each.entry.name}: {each.result['summary']}" for each in run.outcomes
                if each.verdict == NO_ANSWER or each.result.get("stopped") == "internal-error"]
