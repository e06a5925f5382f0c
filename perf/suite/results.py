"""Measurements, and the JSON file that keeps them."""

import json
import os
import statistics
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

FORMAT = 1


def write_json(path: Path, document: object) -> None:
    """An interruption leaves the earlier file whole."""
    draft = path.with_suffix(".draft")
    draft.write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
    os.replace(draft, path)


@contextmanager
def reading_run(path: Path, version: int) -> Iterator[dict[str, Any]]:
    """Gives the document without its format. A fault in taking it apart names the file."""
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
        if document.pop("format") != version:
            raise ValueError(f"its format is not {version}")
        yield document
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ValueError(f"cannot read {path} ({error}); choose another --out") from error


@dataclass(frozen=True)
class Sample:
    seconds: float
    peak_bytes: int
    states: int
    verdict: str
    bound: int


@dataclass
class Series:
    """The repetitions of one tool, with one setting, on one program."""

    part: str
    program: str
    size: str
    variant: str
    threads: int
    compile_seconds: float = 0.0
    samples: list[Sample] = field(default_factory=list)
    failure: str = ""

    @property
    def key(self) -> tuple[str, str, str, str, int]:
        return self.part, self.program, self.size, self.variant, self.threads

    @property
    def seconds(self) -> float:
        return statistics.median(sample.seconds for sample in self.samples)

    @property
    def peak_bytes(self) -> float:
        return statistics.median(sample.peak_bytes for sample in self.samples)

    @property
    def states(self) -> int:
        return self.samples[0].states


class Results:
    """A new series replaces an earlier one of the same key; all others are kept."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.machine = ""
        self.series: list[Series] = []
        if path.exists():
            self.load()

    def load(self) -> None:
        with reading_run(self.path, FORMAT) as document:
            self.machine = document["machine"]
            for entry in document["series"]:
                samples = [Sample(**sample) for sample in entry.pop("samples")]
                self.series.append(Series(**entry, samples=samples))

    def record(self, series: Series) -> None:
        keys = [each.key for each in self.series]
        if series.key in keys:
            self.series[keys.index(series.key)] = series
        else:
            self.series.append(series)
        document = {"format": FORMAT, "machine": self.machine,
                    "series": [asdict(each) for each in self.series]}
        write_json(self.path, document)
