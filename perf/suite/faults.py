"""Seeds small faults in the programs that get no verdict, and times the methods that hunt them."""

import json
import os
import random
import shutil
import sys
import tempfile
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from .corpus import GRACE_SECONDS, INDEX, CorpusBench, Entry, read_index
from .mutations import KINDS, find_mutations
from .process import RunFailed, measure
from .results import write_json

FORMAT = 1
HALVES = ("tune", "report")
PLATEAU, RELEASE, UNIFORM = "Plateau", "release 1.0", "uniform runs"
SECONDS_TO_SURVEY = 0.5


@dataclass(frozen=True)
class Attempt:
    verdict: str
    seconds: float
    cpu_seconds: float
    error: str = ""

    @property
    def found(self) -> bool:
        return self.verdict == "unsafe"


@dataclass
class Fault:
    test: str
    place: str
    kind: str
    attempts: dict[str, Attempt]  # By method.
    is_exposed: bool


@dataclass
class FaultRun:
    machine: str
    half: str
    timeout: float
    faults: list[Fault] = field(default_factory=list)

    def save(self, path: Path) -> None:
        write_json(path, {"format": FORMAT, **asdict(self)})

    @staticmethod
    def load(path: Path) -> "FaultRun":
        try:
            document = json.loads(path.read_text(encoding="utf-8"))
            if document.pop("format") != FORMAT:
                raise ValueError(f"its format is not {FORMAT}")
            faults = []
            for each in document.pop("faults"):
                attempts = {name: Attempt(**one) for name, one in each.pop("attempts").items()}
                faults.append(Fault(**each, attempts=attempts))
            return FaultRun(**document, faults=faults)
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise ValueError(f"cannot read {path} ({error}); choose another --out") from error


def not_p_files(folder: str, names: list[str]) -> list[str]:
    return [name for name in names
            if not name.endswith((".p", ".pproj")) and not Path(folder, name).is_dir()]


@dataclass
class FaultBench:
    corpus: CorpusBench
    release: Path | None
    half: str
    count: int
    longer_timeout: float
    files_of: dict[Entry, list[Path]] = field(default_factory=dict)
    fails: dict[Entry, bool] = field(default_factory=dict)

    @property
    def methods(self) -> dict[str, list[str]]:
        plateau = [str(self.corpus.binary), "check"]
        return {PLATEAU: [*plateau, *self.corpus.flags],
                **({RELEASE: [str(self.release), "check"]} if self.release else {}),
                UNIFORM: [*plateau, "--only-random"]}

    def check(self, method: str, entry: Entry, scratch: Path,
              timeout: float) -> tuple[Attempt, dict[str, Any]]:
        command = [*self.methods[method], str(scratch / "corpus" / entry.project), "--json",
                   "--testcase", entry.test, "--timeout", f"{timeout:g}",
                   "--threads", str(self.corpus.threads)]
        finished = measure(command, scratch, timeout + GRACE_SECONDS)
        try:
            result = json.loads(finished.output)["results"][0]
        except (IndexError, KeyError, ValueError) as error:
            raise finished.failure() from error
        if result.get("stopped") == "internal-error":
            raise RunFailed(f"{finished.command}: {result['warnings']}")
        return Attempt(result["verdict"], finished.seconds, finished.cpu_seconds,
                       result.get("error", {}).get("kind", "")), result

    def exercised_files(self, entry: Entry, scratch: Path) -> list[Path]:
        """None if the test has a verdict as it is."""
        if entry not in self.files_of:
            attempt, result = self.check(PLATEAU, entry, scratch, SECONDS_TO_SURVEY)
            is_open = attempt.verdict in ("unknown", "bounded")
            states = result.get("coverage", {}).get("states", []) if is_open else []
            files = {(scratch / state["file"]).resolve() for state in states}
            self.files_of[entry] = sorted(file for file in files if file.is_relative_to(scratch))
        return self.files_of[entry]

    def fails_as_it_is(self, entry: Entry, scratch: Path) -> bool:
        if entry not in self.fails:
            timeout = max(self.corpus.timeout, self.longer_timeout)
            self.fails[entry] = self.check(PLATEAU, entry, scratch, timeout)[0].found
        return self.fails[entry]

    def try_fault(self, entry: Entry, scratch: Path, draw: random.Random) -> Fault | None:
        kind = draw.choice(KINDS)
        texts = {file: file.read_bytes().decode(errors="surrogateescape")
                 for file in self.exercised_files(entry, scratch)}
        sites = [(file, mutation) for file, text in texts.items()
                 for mutation in find_mutations(text) if mutation.kind == kind]
        if not sites:
            return None
        file, mutation = draw.choice(sites)
        file.write_bytes(mutation.apply(texts[file]).encode(errors="surrogateescape"))
        try:
            attempts = {}
            for method in self.methods:
                attempts[method] = self.check(method, entry, scratch, self.corpus.timeout)[0]
                if attempts[PLATEAU].verdict in ("invalid", "safe"):
                    return None
            is_exposed = any(each.found for each in attempts.values()) or (
                self.longer_timeout > self.corpus.timeout and any(
                    self.check(method, entry, scratch, self.longer_timeout)[0].found
                    for method in self.methods))
        finally:
            file.write_bytes(texts[file].encode(errors="surrogateescape"))
        if is_exposed and self.fails_as_it_is(entry, scratch):
            return None
        place = f"{file.name}:{mutation.line_in(texts[file])}"
        return Fault(entry.name, place, kind, attempts, is_exposed)

    def run(self, machine: str, path: Path) -> list[str]:
        """Replaces the file with this run's faults, as they come, and returns what went wrong."""
        source = self.corpus.corpus
        if not (source / INDEX).is_file():
            print(f"faults: skipped; there is no {source / INDEX}. Name the corpus with --corpus",
                  file=sys.stderr)
            return []
        programs: dict[str, list[Entry]] = defaultdict(list)
        for entry in read_index(source):
            if entry.test and entry.is_of("undecided") and self.corpus.selects(entry):
                programs[entry.project].append(entry)
        if not programs:
            raise ValueError(f"no undecided test of {source / INDEX} is selected")
        order = sorted(programs)
        random.Random(self.half).shuffle(order)
        run = FaultRun(machine, self.half, self.corpus.timeout)
        troubles = []
        with tempfile.TemporaryDirectory(prefix="plateau-faults-") as folder:
            scratch = Path(folder).resolve()
            shutil.copytree(source, scratch / "corpus", ignore=not_p_files,
                            copy_function=shutil.copyfile)
            for each, _, _ in os.walk(scratch):
                os.chmod(each, 0o700)
            for number in range(self.count):
                draw = random.Random(f"{self.half} {number}")
                entry = draw.choice(programs[order[number % len(order)]])
                try:
                    fault = self.try_fault(entry, scratch, draw)
                except RunFailed as failure:
                    troubles.append(f"faults: {entry.name}, draw {number}: {failure}")
                    continue
                if fault:
                    print(f"faults: {number}: {fault.test}: {fault.kind} at {fault.place}: "
                          + ", ".join(f"{each.verdict} {each.cpu_seconds:.2f}"
                                      for each in fault.attempts.values()), file=sys.stderr)
                    run.faults.append(fault)
                    run.save(path)
        return troubles
