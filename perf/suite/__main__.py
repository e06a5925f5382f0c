"""The command line of perf/run."""

import argparse
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from .corpus import CorpusBench, CorpusRun, Outcome
from .corpus_tables import render_corpus
from .fault_draws import HALVES
from .fault_tables import render_faults
from .faults import FaultBench, FaultRun
from .models import MODELS
from .parts import PARTS, Bench
from .results import Results
from .tables import render
from .technique_tables import render_techniques
from .techniques import TechniqueRun, omit_techniques

ALL_PARTS = [*PARTS, "corpus", "techniques", "faults"]
SHARED = Path(os.environ.get("PLATEAU_SHARED") or Path(__file__).resolve().parents[3] / "shared")


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]{1,3})?", text) or float(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number of seconds")
    return float(text)


def folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"'{text}' is not a folder")
    return Path(text).resolve()


def binary(text: str) -> Path:
    if not Path(text).is_file() or not os.access(text, os.X_OK):
        raise argparse.ArgumentTypeError(f"'{text}' is not a program")
    return Path(text).resolve()


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}' is no regular expression: {error}") from error


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="perf/run", description="Measures Plateau against SPIN "
                                     "and Rumur and on real projects, and writes results.json, "
                                     "corpus.json, techniques.json, faults.json and tables.md.")
    add = parser.add_argument
    add("--parts", nargs="*", choices=ALL_PARTS, default=ALL_PARTS, metavar="PART",
        help=f"of {', '.join(ALL_PARTS)} (default: all; none: only rewrite the tables)")
    add("--models", nargs="+", choices=MODELS, default=MODELS, metavar="MODEL",
        help=f"of {', '.join(MODELS)} (default: all)")
    add("--size", choices=["small", "large"], default="large",
        help="thousands of states, or up to about ten million (default)")
    add("--threads", nargs="+", type=positive, default=[1, 2], metavar="N", help="default: 1 2")
    add("--repetitions", type=positive, default=3, metavar="N", help="default: 3")
    add("--peer-repetitions", type=positive, metavar="N",
        help="for SPIN and Rumur, which take most of the time (default: as --repetitions)")
    add("--timeout", type=positive, metavar="SECONDS",
        help="for one run (default: 120, and 10 for a test of the corpus)")
    add("--paper", type=folder, metavar="DIR", help="the paper's programs, one folder each")
    add("--release", type=binary, metavar="FILE",
        help="an earlier release, for the parts 'release' and 'faults'")
    add("--plateau", type=Path, required=True, metavar="FILE", help="default: build/plateau")
    add("--out", type=Path, required=True, metavar="DIR", help="default: build/perf")
    add = parser.add_argument_group("the parts 'corpus', 'techniques' and 'faults', on the "
                                    "largest of --threads").add_argument
    add("--corpus", type=Path, default=SHARED / "corpus", metavar="DIR",
        help="holds projects/tests.tsv (default: corpus in $PLATEAU_SHARED or in ../shared)")
    add("--tests", type=pattern, metavar="REGEX", help="only those with a match in 'PROJECT TEST'")
    add("--only", nargs="+", choices=["decided", "undecided", "safe", "unsafe", "invalid"],
        default=[], help="only those that the index has as such")
    add("--flags", type=shlex.split, default=[], metavar="FLAGS",
        help="more flags for plateau check, as in --flags='--no-hunt --no-reduce'")
    add = parser.add_argument_group("the part 'faults'").add_argument
    add("--faults", type=positive, default=30, metavar="N", help="how many to draw (default: 30)")
    add("--half", choices=HALVES, default="report", help="which faults (default: report)")
    add("--expose", type=positive, default=30, metavar="SECONDS",
        help="a fault counts if Plateau finds it in this time (default: 30)")
    add("--expose-others", type=seconds, metavar="SECONDS",
        help="or if another method finds it in this time (default: as --expose)")
    add("--minutes", type=positive, metavar="N", help="draw no more faults after this time")
    return parser.parse_args()


def describe_machine(plateau: Path, *peers: list[str]) -> str:
    versions = []
    for command in ([str(plateau), "--version"], *peers):
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        versions.append(output.split(" -- ")[0].strip())
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (f"{names[0] if names else os.uname().machine}, {len(os.sched_getaffinity(0))} logical "
            f"cores, {memory:.0f} GiB; {'; '.join(versions)}.")


def run(arguments: argparse.Namespace) -> int:
    arguments.out.mkdir(parents=True, exist_ok=True)
    results = Results(arguments.out / "results.json")
    bench = Bench(arguments.plateau.resolve(), results, arguments.models, arguments.size,
                  arguments.threads, arguments.repetitions,
                  arguments.peer_repetitions or arguments.repetitions, arguments.timeout or 120,
                  arguments.paper, arguments.release, arguments.corpus.resolve())
    corpus = CorpusBench(bench.binary, arguments.corpus.resolve(), arguments.timeout or 10,
                         max(arguments.threads), arguments.flags, arguments.tests, arguments.only)
    corpus_file = arguments.out / "corpus.json"
    techniques_file = arguments.out / "techniques.json"
    known: list[Outcome] = []
    seeded = FaultBench(corpus, arguments.release and arguments.release.resolve(), arguments.half,
                        arguments.faults, arguments.expose,
                        arguments.expose_others or arguments.expose, arguments.minutes)
    faults_file = arguments.out / "faults.json"
    if set(arguments.parts) & set(PARTS):
        results.machine = describe_machine(bench.binary, ["spin", "-V"], ["rumur", "--version"])
    try:
        for part in arguments.parts:
            if part == "corpus":
                bench.faults += corpus.run(describe_machine(bench.binary), corpus_file)
                known = CorpusRun.load(corpus_file).outcomes if corpus_file.exists() else []
            elif part == "techniques":
                bench.faults += omit_techniques(corpus, known, describe_machine(bench.binary),
                                                techniques_file)
            elif part == "faults":
                bench.faults += seeded.run(describe_machine(bench.binary), corpus_file, faults_file)
            else:
                PARTS[part](bench)
    except KeyboardInterrupt:
        bench.faults.append("interrupted; the runs that finished are kept")
    sections = [render(results)] if results.series else []
    if corpus_file.exists():
        sections.append(render_corpus(CorpusRun.load(corpus_file)))
    if techniques_file.exists():
        sections.append(render_techniques(TechniqueRun.load(techniques_file)))
    if faults_file.exists():
        sections.append(render_faults(FaultRun.load(faults_file)))
    tables = "\n".join(sections)
    (arguments.out / "tables.md").write_text(tables, encoding="utf-8")
    print(tables, end="")
    for fault in bench.faults:
        print(f"perf/run: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0


def main() -> int:
    try:
        return run(parse_arguments())
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        print(f"perf/run: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
