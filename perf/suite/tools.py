"""How each checker is built, run and read. All searches are exact."""

import json
import math
import os
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol

from .models import Instance
from .process import RunFailed, build, measure
from .results import Sample

NATIVE = ["-march=native", "-mcx16"] if os.uname().machine == "x86_64" else ["-mcpu=native"]


class TooShallow(RunFailed):
    """SPIN's stack was too small for the search."""


class Tool(Protocol):
    def prepare(self, folder: Path) -> float:
        """Puts what it runs into the folder and returns the time spent compiling."""

    def run(self, folder: Path, timeout: float) -> Sample:
        """Runs once."""


@dataclass
class Plateau:
    binary: Path
    program: Instance | Path
    options: list[str]

    def prepare(self, folder: Path) -> float:
        if isinstance(self.program, Instance):
            self.program = self.program.write("p", folder)
        return 0.0

    def run(self, folder: Path, timeout: float) -> Sample:
        command = [str(self.binary), "check", str(self.program), "--json", *self.options]
        finished = measure(command, folder, timeout)
        if finished.exit_code not in (0, 1, 3):
            raise finished.failure()
        result = json.loads(finished.output)["results"][0]
        return Sample(finished.seconds, finished.peak_bytes, result["states"], result["verdict"],
                      result["bound"])


@dataclass
class Unfinished:
    """A search that its time limit or a bug ends. Only the time of the search itself counts."""

    command: list[str]

    def prepare(self, folder: Path) -> float:
        return 0.0

    def run(self, folder: Path, timeout: float) -> Sample:
        finished = measure([*self.command, "--json"], folder, timeout)
        if finished.exit_code not in (1, 3):
            raise finished.failure()
        result = json.loads(finished.output)["results"][0]
        if not result["stored_states"]:
            raise finished.failure()
        return Sample(result["phase_seconds"]["explore"], finished.peak_bytes,
                      result["stored_states"], result["verdict"], result["bound"])


@dataclass
class Copies:
    """Runs that share nothing but the machine, side by side; the time is that of one, divided by
    their number. Threads that shared their work perfectly would take as long."""

    plateau: Plateau
    count: int

    def prepare(self, folder: Path) -> float:
        for copy in range(self.count):
            (folder / str(copy)).mkdir()
        return self.plateau.prepare(folder)

    def run(self, folder: Path, timeout: float) -> Sample:
        with ThreadPoolExecutor(self.count) as pool:
            samples = list(pool.map(lambda copy: self.plateau.run(folder / str(copy), timeout),
                                    range(self.count)))
        mean = sum(sample.seconds for sample in samples) / self.count
        return replace(samples[0], seconds=mean / self.count)


@dataclass
class Spin:
    instance: Instance
    threads: int
    reduce: bool = False
    depth: int | None = None

    def prepare(self, folder: Path) -> float:
        flags = ["-DSAFETY", "-DNOCLAIM", "-DNOFAIR", "-DNOBOUNDCHECK", "-DXUSAFE"]
        if not self.reduce:
            flags.append("-DNOREDUCE")
        if self.threads > 1:
            # -DBFS_PAR would also store the states inside atomic sequences.
            megabytes = 1024 + self.instance.states * 400 // 2**20
            flags += [f"-DNCORE={self.threads}", "-DVMAX=256", f"-DMEMLIM={megabytes}"]
        source = self.instance.write("pml", folder)
        return build([["spin", "-a", source.name],
                      ["gcc", "-w", "-O3", *NATIVE, *flags, "-o", "pan", "pan.c"]], folder)

    def run(self, folder: Path, timeout: float) -> Sample:
        """Uncounted runs find the depth, so that no stack is much larger than it must be. With
        several workers it varies from run to run."""
        if self.depth is None:
            self.depth = 4_000_000 if self.threads > 1 else 4 * self.instance.states
            if self.threads == 1:
                self.depth = self.search(folder, timeout)[1] + 100
        while True:
            try:
                return self.search(folder, timeout)[0]
            except TooShallow:
                if self.depth > 4 * self.instance.states:
                    raise
                self.depth += self.depth // 2

    def search(self, folder: Path, timeout: float) -> tuple[Sample, int]:
        slots_log2 = max(16, math.ceil(math.log2(self.instance.states)) + 1)
        command = ["./pan", "-E", "-n", f"-w{slots_log2}", f"-m{self.depth}"]
        finished = measure(command, folder, timeout)
        depth = re.search(r"depth reached (\d+), errors: 0", finished.output)
        states = re.search(r"(\S+) states, stored", finished.output)
        if "max search depth too small" in finished.output:
            raise TooShallow(*finished.failure().args)
        if not depth or not states or re.search("too small|not completed", finished.output):
            raise finished.failure()
        sample = Sample(finished.seconds, finished.peak_bytes, round(float(states[1])), "bounded",
                        self.instance.bound)
        return sample, int(depth[1])


@dataclass
class Rumur:
    instance: Instance
    threads: int

    def prepare(self, folder: Path) -> float:
        generate = ["rumur", "--threads", str(self.threads), "--deadlock-detection", "off",
                    "--counterexample-trace", "off", "--symmetry-reduction", "off",
                    "--scalarset-schedules", "off", "--colour", "off", "--output", "model.c",
                    self.instance.write("m", folder).name]
        build([generate], folder)
        return build([[*generate, "--set-capacity", str(self.capacity(folder / "model.c"))],
                      ["gcc", "-std=c11", "-w", "-O3", *NATIVE, "-DNDEBUG", "-o", "verifier",
                       "model.c", "-lpthread", "-latomic"]], folder)

    def capacity(self, generated: Path) -> int:
        """Rumur divides this by 8 and by the size of a state, and grows at three quarters full."""
        bits = re.findall(r"STATE_SIZE_BITS = (\d+)", generated.read_text(encoding="utf-8"))[0]
        slots = 1 << max(16, math.ceil(math.log2(self.instance.states / 0.75)))
        return slots * 8 * (math.ceil(int(bits) / 8) + 1)

    def run(self, folder: Path, timeout: float) -> Sample:
        finished = measure(["./verifier"], folder, timeout)
        states = re.search(r"(\d+) states, \d+ rules fired", finished.output)
        if finished.exit_code != 0 or not states:
            raise finished.failure()
        return Sample(finished.seconds, finished.peak_bytes, int(states[1]), "bounded",
                      self.instance.bound)
