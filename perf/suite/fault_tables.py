"""Turns a run of the seeded faults into Markdown."""

import math
import statistics

from .faults import Attempt, FaultRun
from .tables import Row, code, table


def time_to_bug(seconds: float) -> str:
    return f"{seconds:.3f}" if math.isfinite(seconds) else "missed"


def method_row(method: str, attempts: list[Attempt]) -> Row:
    def median(times: list[float]) -> str:
        return time_to_bug(statistics.median(
            time if each.found else math.inf for time, each in zip(times, attempts)))

    return [method, str(sum(not each.found for each in attempts)),
            median([each.seconds for each in attempts]),
            median([each.cpu_seconds for each in attempts])]


def render_faults(run: FaultRun) -> str:
    exposed = [fault for fault in run.faults if fault.is_exposed]
    others = run.exposure_of_others or run.exposure
    head = (f"## Seeded faults\n\n{run.machine}\n\nThe half to {run.half}: {len(exposed)} of "
            f"{len(run.faults)} faults are exposed, by Plateau within {run.exposure:g} s or by "
            f"another method within {others:g} s. The uniform runs are Plateau's own imitation "
            "of P's checker.\n")
    if not exposed:
        return head
    methods = list(exposed[0].attempts)
    summary = table(["method", f"missed in {run.timeout:g} s", "median s", "median CPU s"],
                    [method_row(method, [fault.attempts[method] for fault in exposed])
                     for method in methods])
    details = table(["test", "fault", "place", *(f"{method}, s" for method in methods)],
                    [[code(fault.test), fault.kind, code(fault.place),
                      *(time_to_bug(each.seconds if each.found else math.inf)
                        for each in fault.attempts.values())] for fault in exposed])
    return "\n".join([head, summary, details])
