"""The protocols, their sizes, and their source text at a size."""

import re
from dataclasses import dataclass
from pathlib import Path

MODELS_DIR = Path(__file__).resolve().parent.parent / "models"

# How each language declares a constant: the first group is all that precedes the value.
DECLARATIONS = {
    "p": r"^(fun {name}\(\): int \{{ return )\d+",
    "pml": r"^(#define {name} )\d+",
    "m": r"^(  {name}: )\d+",
}


@dataclass(frozen=True)
class Instance:
    """One protocol at one size."""

    model: str
    size: str
    bound: int
    constants: dict[str, int]
    # The peers' count, by which their tables are sized. Every run must find it again.
    states: int

    def write(self, extension: str, folder: Path) -> Path:
        text = (MODELS_DIR / self.model / f"model.{extension}").read_text(encoding="utf-8")
        # Plateau takes the bound on its command line.
        constants = self.constants if extension == "p" else {**self.constants, "BOUND": self.bound}
        for name, value in constants.items():
            pattern = DECLARATIONS[extension].format(name=name)
            text, count = re.subn(pattern, rf"\g<1>{value}", text, flags=re.MULTILINE)
            if count != 1:
                raise ValueError(f"{self.model}/model.{extension} must declare {name} once")
        path = folder / f"model.{extension}"
        path.write_text(text, encoding="utf-8")
        return path

    def agrees_with(self, states: int) -> bool:
        """P has a few more states, in which machines are being created."""
        return abs(states - self.states) <= MOST_START_UP_STATES


MOST_START_UP_STATES = 20

INSTANCES = [
    Instance("go_back_n", "small", 4, {"WINDOW": 2}, 3_162),
    Instance("go_back_n", "large", 26, {"WINDOW": 3}, 10_570_592),
    Instance("go_back_n", "huge", 42, {"WINDOW": 3}, 107_908_864),
    Instance("two_phase_commit", "small", 2, {"PARTICIPANTS": 3}, 440),
    Instance("two_phase_commit", "large", 2, {"PARTICIPANTS": 10}, 10_248_619),
    Instance("chain_replication", "small", 2, {"KEYS": 3}, 7_537),
    Instance("chain_replication", "large", 2, {"KEYS": 10}, 10_383_361),
    Instance("synchronizer", "small", 4, {"NODES": 3, "ROUNDS": 20}, 2_153),
    Instance("synchronizer", "large", 4, {"NODES": 5, "ROUNDS": 550}, 10_030_665),
    Instance("lock_table", "small", 1, {"RECORDS": 2}, 968),
    Instance("lock_table", "large", 1, {"RECORDS": 4}, 468_512),
    Instance("audited_account", "small", 2, {"DEPOSITS": 5}, 2_161),
    Instance("audited_account", "large", 4, {"DEPOSITS": 12}, 7_971_373),
    Instance("bit_stream", "small", 10, {}, 2_629),
    Instance("bit_stream", "large", 23, {}, 7_256_524),
]

# Most of their states have a new local state or queue, as those of real programs do.
UNCACHED_MODELS = ("lock_table", "audited_account", "bit_stream")

# In P only: its proof needs the convergence test, at about the size of the others.
UNBOUNDED_MODEL = MODELS_DIR / "pipeline" / "model.p"

LIVENESS_SPEC = MODELS_DIR / "chain_replication" / "liveness.p"

MODELS = list(dict.fromkeys(instance.model for instance in INSTANCES))


def select(models: list[str], size: str) -> list[Instance]:
    return [each for each in INSTANCES if each.model in models and each.size == size]
