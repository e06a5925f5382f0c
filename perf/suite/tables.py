"""Turns the measurements into Markdown."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable

from .models import UNCACHED_MODELS
from .results import Results, Series

Row = list[str]


def table(header: Row, rows: Iterable[Row]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])


def code(text: str) -> str:
    return "`" + text.replace("`", "'").replace("|", r"\|") + "`"


def label(series: Series) -> str:
    return code(series.program) + (" (small)" if series.size == "small" else "")


def seconds(series: Series) -> str:
    return f"{series.seconds:.2f}" if series.seconds >= 0.1 else f"{series.seconds:.3f}"


def verdict(series: Series) -> str:
    return f"{series.samples[0].verdict}, k = {series.samples[0].bound}"


def by_program(measured: list[Series]) -> list[list[Series]]:
    groups: dict[tuple[str, str], list[Series]] = defaultdict(list)
    for series in measured:
        groups[series.program, series.size].append(series)
    return list(groups.values())


def variants(group: list[Series], *names: str) -> list[Series]:
    """All of the named variants, from the latest number of threads that has them all, or none."""
    for threads in [series.threads for series in reversed(group)]:
        found = {series.variant: series for series in group if series.threads == threads}
        if all(name in found for name in names):
            return [found[name] for name in names]
    return []


def ratio_table(measured: list[Series]) -> str:
    """A peer may use fewer threads than Plateau where that is faster for it."""
    rows = []
    ratios: dict[tuple[str, int], list[float]] = defaultdict(list)
    for group in by_program(measured):
        plateau = {each.threads: each for each in group if each.variant == "Plateau"}
        for threads, ours in sorted(plateau.items()):
            peers = [each for each in group
                     if each.variant != "Plateau" and each.threads <= threads]
            if not peers:
                continue
            best = min(peers, key=lambda peer: peer.seconds)
            ratio = best.seconds / ours.seconds
            kind = ours.size + (", real shapes" if ours.program in UNCACHED_MODELS else "")
            ratios[kind, threads].append(ratio)
            rows.append([label(ours), str(threads), seconds(ours),
                         f"{best.variant} on {best.threads}", seconds(best), f"{ratio:.1f}"])
    for (kind, threads), values in sorted(ratios.items()):
        rows.append([f"geometric mean ({kind})", str(threads), "", "", "",
                     f"**{statistics.geometric_mean(values):.1f}**"])
    return table(["model", "threads", "Plateau s", "faster peer", "peer s", "ratio"], rows)


def speed_tables(measured: list[Series]) -> str:
    rows = [[label(each), each.variant, str(each.threads), f"{each.states:,}", seconds(each),
             f"{each.states / each.seconds / 1e6:.2f}", f"{each.peak_bytes / 1e6:,.0f}",
             f"{each.peak_bytes / each.states:,.1f}",
             f"{each.compile_seconds:.1f}" if each.compile_seconds else "", str(len(each.samples))]
            for each in measured]
    header = ["model", "tool", "threads", "states", "s", "million states/s", "peak MB",
              "bytes/state", "compile s", "runs"]
    return ratio_table(measured) + "\n" + table(header, rows)


def threads_table(measured: list[Series]) -> str:
    rows = []
    for group in by_program(measured):
        alone, *others = sorted(group, key=lambda series: series.threads)
        copies = {each.threads: each for each in others if each.variant == "copies"}
        for each in others:
            if alone.threads == 1 and each.variant == "Plateau" and each.threads in copies:
                ideal = copies[each.threads].seconds
                rows.append([label(each), str(each.threads), seconds(alone), seconds(each),
                             f"{alone.seconds / each.seconds:.2f}", f"{alone.seconds / ideal:.2f}",
                             f"{ideal / each.seconds:.0%}"])
    return table(["model", "threads", "s on one", "s", "speed-up", "that of separate processes",
                  "share reached"], rows)


def scaling_table(measured: list[Series]) -> str:
    rows = []
    first: dict[tuple[str, int], float] = {}
    for each in sorted(measured, key=lambda series: (series.program, series.states)):
        nanoseconds = each.seconds / each.states * 1e9
        growth = nanoseconds / first.setdefault((each.program, each.threads), nanoseconds)
        rows.append([label(each), str(each.threads), f"{each.states:,}", seconds(each),
                     f"{nanoseconds:.0f}", f"{growth:.2f}", f"{each.peak_bytes / 1e6:,.0f}",
                     f"{each.peak_bytes / each.states:.1f}"])
    return table(["model", "threads", "states", "s", "ns/state", "growth", "peak MB",
                  "bytes/state"], rows)


def proof_table(measured: list[Series]) -> str:
    rows = []
    for group in by_program(measured):
        if found := variants(group, "proof", "bounded-only"):
            proof, bounded = found
            rows.append([label(proof), verdict(proof), f"{bounded.states:,}", seconds(bounded),
                         seconds(proof), f"{proof.seconds / bounded.seconds - 1:+.0%}"])
    return table(["model", "result", "states", "bounded-only s", "with proof s", "cost"], rows)


def liveness_table(measured: list[Series]) -> str:
    rows = []
    for group in by_program(measured):
        if found := variants(group, "on", "off"):
            on, off = found
            rows.append([on.program, str(on.threads), f"{on.states:,}", seconds(off), seconds(on),
                         f"{on.seconds / off.seconds - 1:+.0%}",
                         f"{on.peak_bytes / off.peak_bytes - 1:+.0%}"])
    return table(["search", "threads", "states", "s without", "s with", "time", "memory"], rows)


def reductions_table(measured: list[Series]) -> str:
    rows = []
    for group in by_program(measured):
        row = [label(group[0])]
        for name in ("unreduced", "reduced", "SPIN"):
            found = variants(group, name)
            row += [f"{found[0].states:,}", seconds(found[0])] if found else ["", ""]
        found = variants(group, "default")
        rows.append(row + ([verdict(found[0]), seconds(found[0])] if found else ["", ""]))
    return table(["model", "unreduced states", "s", "reduced states", "s", "SPIN's reduced states",
                  "s", "Plateau's verdict", "s"], rows)


def paper_table(measured: list[Series]) -> str:
    latest = [group[-1] for group in by_program(measured)]
    rows = [[label(each), verdict(each), f"{each.states:,}", seconds(each)] for each in latest]
    total = [f"all {len(latest)}", "", "", f"**{sum(each.seconds for each in latest):.2f}**"]
    return table(["program", "result", "states", "s"], [*rows, total])


def release_table(measured: list[Series]) -> str:
    def rate(series: Series) -> float:
        return statistics.median(each.states / each.seconds for each in series.samples)

    def size(series: Series) -> float:
        return statistics.median(each.peak_bytes / each.states for each in series.samples)

    rows, speeds, sizes = [], [], []
    for group in by_program(measured):
        if found := variants(group, "release", "Plateau"):
            old, new = found
            speeds.append(rate(new) / rate(old))
            sizes.append(size(new) / size(old))
            rows.append([label(new), str(new.threads), f"{rate(old):,.0f}", f"{rate(new):,.0f}",
                         f"{speeds[-1]:.1f}", f"{size(old):,.0f}", f"{size(new):,.0f}",
                         f"{sizes[-1]:.2f}"])
    if rows:
        rows.append(["geometric mean", "", "", "", f"**{statistics.geometric_mean(speeds):.1f}**",
                     "", "", f"**{statistics.geometric_mean(sizes):.2f}**"])
    return table(["test", "threads", "release's states/s", "now", "ratio", "release's bytes/state",
                  "now", "ratio"], rows)


SECTIONS: dict[str, tuple[str, Callable[[list[Series]], str]]] = {
    "speed": ("Raw speed", speed_tables),
    "threads": ("Threads", threads_table),
    "scaling": ("Scaling", scaling_table),
    "proof": ("Cost of the proof", proof_table),
    "liveness": ("Cost of liveness", liveness_table),
    "reductions": ("Reductions", reductions_table),
    "paper": ("The paper's programs", paper_table),
    "release": ("Large local states, against a release", release_table),
}


def render(results: Results) -> str:
    blocks = [f"{results.machine} Times and memory are medians.\n"]
    for part, (title, make_table) in SECTIONS.items():
        series = [each for each in results.series if each.part == part]
        if not series:
            continue
        blocks += [f"## {title}\n", make_table([each for each in series if not each.failure])]
        blocks += [f"No result for {label(each)}, {each.variant}, on {each.threads}: "
                   f"{each.failure.splitlines()[0]}\n" for each in series if each.failure]
    return "\n".join(blocks)
