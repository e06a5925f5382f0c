"""Runs a command and measures its wall time and peak memory."""

import os
import shlex
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path


class RunFailed(Exception):
    """A tool did not give the kind of answer that can be measured."""


class TimedOut(RunFailed):
    """A tool did not finish in time."""


@dataclass(frozen=True)
class Finished:
    command: str
    exit_code: int
    output: str
    errors: str
    seconds: float
    peak_bytes: int
    cpu_seconds: float

    def failure(self) -> RunFailed:
        tail = (self.output + self.errors).strip()[-1500:]
        return RunFailed(f"{self.command} ended with code {self.exit_code}:\n{tail}")


def stop_group(leader: int) -> None:
    """Interrupts before it kills, so that SPIN can release its shared memory."""
    try:
        os.killpg(leader, signal.SIGINT)
        time.sleep(2)
        os.killpg(leader, signal.SIGKILL)
    except ProcessLookupError:
        pass


def measure(command: list[str], folder: Path, timeout: float) -> Finished:
    output, errors = folder / "stdout", folder / "stderr"
    with output.open("wb") as stdout, errors.open("wb") as stderr:
        started = time.perf_counter()
        child = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=stdout,
                                 stderr=stderr, start_new_session=True)
    watchdog = threading.Timer(timeout, stop_group, [child.pid])
    watchdog.start()
    try:
        _, status, usage = os.wait4(child.pid, 0)
    except KeyboardInterrupt:
        stop_group(child.pid)
        raise
    finally:
        watchdog.cancel()
    seconds = time.perf_counter() - started
    child.returncode = os.waitstatus_to_exitcode(status)
    if seconds >= timeout:
        watchdog.join()
        raise TimedOut(f"over {timeout:g} s")
    return Finished(shlex.join(command), child.returncode, output.read_text(errors="replace"),
                    errors.read_text(errors="replace"), seconds, usage.ru_maxrss * 1024,
                    usage.ru_utime)


def build(commands: list[list[str]], folder: Path) -> float:
    """Runs the steps of a compilation and returns their time."""
    seconds = 0.0
    for command in commands:
        finished = measure(command, folder, timeout=600)
        if finished.exit_code != 0:
            raise finished.failure()
        seconds += finished.seconds
    return seconds
