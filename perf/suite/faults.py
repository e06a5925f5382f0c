"""Seeds small faults in the programs that get no verdict, and times the methods that hunt them."""

import json
import os
import shutil
import sys
import tempfile
import time
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from .corpus import GRACE_SECONDS, INDEX, CorpusBench, CorpusRun, Entry, Outcome
from .fault_draws import Draw, draw_faults, is_open, read_source
from .process import RunFailed, measure
from .results import reading_run, write_json

FORMAT = 1
PLATEAU, RELEASE, UNIFORM = "Plateau", "release 1.0", "uniform runs"
# They differ, so that the method which has exposed a fault can still miss it.
TIMED_SEED, EXPOSING_SEED = 0, 1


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

    @property
    def key(self) -> tuple[str, str, str]:
        return self.test, self.place, self.kind


@dataclass
class FaultRun:
    machine: str
    half: str
    timeout: float
    exposure: float
    threads: int
    exposure_of_others: float | None = None  # Not in the files of earlier versions.
    faults: list[Fault] = field(default_factory=list)

    @property
    def settings(self) -> tuple[str, float, float, int, float | None]:
        return self.half, self.timeout, self.exposure, self.threads, self.exposure_of_others

    def save(self, path: Path) -> None:
        write_json(path, {"format": FORMAT, **asdict(self)})

    @staticmethod
    def load(path: Path) -> "FaultRun":
        with reading_run(path, FORMAT) as document:
            faults = []
            for each in document.pop("faults"):
                attempts = {name: Attempt(**one) for name, one in each.pop("attempts").items()}
                faults.append(Fault(**each, attempts=attempts))
            return FaultRun(**document, faults=faults)


def not_p_files(folder: str, names: list[str]) -> list[str]:
    return [name for name in names
            if not name.endswith((".p", ".pproj")) and not Path(folder, name).is_dir()]


@dataclass(frozen=True)
class FaultBench:
    corpus: CorpusBench
    release: Path | None
    half: str
    count: int
    exposure: float  # A fault counts if Plateau finds it within so many seconds,
    exposure_of_others: float  # or another method within so many.
    minutes: float | None

    @property
    def methods(self) -> dict[str, list[str]]:
        plateau = [str(self.corpus.binary), "check"]
        return {PLATEAU: [*plateau, *self.corpus.flags],
                **({RELEASE: [str(self.release), "check"]} if self.release else {}),
                UNIFORM: [*plateau, "--only-random"]}

    def check(self, method: str, entry: Entry, scratch: Path, timeout: float,
              seed: int = TIMED_SEED) -> Attempt:
        command = [*self.methods[method], str(scratch / "corpus" / entry.project), "--json",
                   "--testcase", entry.test, "--timeout", f"{timeout:g}",
                   "--threads", str(self.corpus.threads), "--seed", str(seed)]
        finished = measure(command, scratch, timeout + GRACE_SECONDS)
        try:
            result = json.loads(finished.output)["results"][0]
        except (IndexError, KeyError, ValueError) as error:
            raise finished.failure() from error
        if result.get("stopped") == "internal-error":
            raise RunFailed(f"{finished.command}: {result['warnings']}")
        return Attempt(result["verdict"], finished.seconds, finished.cpu_seconds,
                       result.get("error", {}).get("kind", ""))

    def expose(self, fault: Fault, entry: Entry, scratch: Path) -> None:
        """If the fault counts, every method then gets the full time for it, afresh."""
        for method in self.methods:
            seconds = self.exposure if method == PLATEAU else self.exposure_of_others
            attempt = self.check(method, entry, scratch, seconds, EXPOSING_SEED)
            fault.attempts[method] = attempt
            if attempt.found or (method == PLATEAU and attempt.verdict in ("invalid", "safe")):
                break
        fault.is_exposed = any(each.found for each in fault.attempts.values())
        if fault.is_exposed:
            fault.attempts = {method: self.check(method, entry, scratch, self.corpus.timeout)
                              for method in self.methods}

    def try_fault(self, draw: Draw, scratch: Path, earlier: list[Fault]) -> Fault:
        file = scratch / "corpus" / draw.file
        text = read_source(file)
        fault = Fault(draw.entry.name, f"{file.name}:{draw.mutation.place_in(text)}",
                      draw.mutation.kind, {}, False)
        known = next((each for each in earlier if each.key == fault.key), None)
        file.write_bytes(draw.mutation.apply(text).encode(errors="surrogateescape"))
        try:
            if known and not known.is_exposed:
                return known
            if known and known.attempts.keys() == self.methods.keys():
                again = self.check(PLATEAU, draw.entry, scratch, self.corpus.timeout)
                return replace(known, attempts={**known.attempts, PLATEAU: again})
            self.expose(fault, draw.entry, scratch)
            return fault
        finally:
            file.write_bytes(text.encode(errors="surrogateescape"))

    def open_tests(self, machine: str, corpus_file: Path) -> list[Outcome]:
        if not corpus_file.exists():
            replace(self.corpus, kinds=["undecided"]).run(machine, corpus_file)
        tests = [each for each in CorpusRun.load(corpus_file).outcomes
                 if is_open(each) and self.corpus.selects(each.entry)]
        if not tests:
            raise ValueError(f"no test without a verdict in {corpus_file} is selected")
        return tests

    def run(self, machine: str, corpus_file: Path, path: Path) -> list[str]:
        """Brings the file up to date, a fault at a time, and returns what went wrong."""
        source = self.corpus.corpus
        if not (source / INDEX).is_file():
            print(f"faults: skipped; there is no {source / INDEX}. Name the corpus with --corpus",
                  file=sys.stderr)
            return []
        tests = self.open_tests(machine, corpus_file)
        run = FaultRun(machine, self.half, self.corpus.timeout, self.exposure, self.corpus.threads,
                       self.exposure_of_others)
        last_run = FaultRun.load(path) if path.exists() else run
        earlier = list(last_run.faults) if last_run.settings == run.settings else []
        began = time.monotonic()
        troubles = []
        with tempfile.TemporaryDirectory(prefix="plateau-faults-") as folder:
            scratch = Path(folder).resolve()
            shutil.copytree(source, scratch / "corpus", ignore=not_p_files,
                            copy_function=shutil.copyfile)
            for each, _, _ in os.walk(scratch):
                os.chmod(each, 0o700)
            for draw in draw_faults(tests, source, self.half, self.count):
                if self.minutes and time.monotonic() - began > 60 * self.minutes:
                    break
                try:
                    fault = self.try_fault(draw, scratch, earlier)
                except RunFailed as failure:
                    troubles.append(f"faults: {draw.entry.name}, {draw.file}: {failure}")
                    continue
                print(f"faults: {fault.test}: {fault.kind} at {fault.place}: "
                      + ", ".join(f"{each.verdict} {each.seconds:.3f}"
                                  for each in fault.attempts.values()), file=sys.stderr)
                run.faults.append(fault)
                run.save(path)
        return troubles
