"""Finds the places in P text at which a small fault can be seeded."""

import re
from dataclasses import dataclass

FLIPPED = {"==": "!=", "!=": "==", "<": "<=", "<=": "<", ">": ">=", ">=": ">"}
# Comments and strings, and statements that state or show what the program does.
UNTOUCHED = re.compile(r'//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"', re.S)
CLAIM = re.compile(r"\b(?:assert|assume|print|test|type|event|enum)\b[^;{}]*")
COMPARISON = re.compile(r"(?<![=<>!-])(?:==|!=|<=|>=|<|>)(?![=<>])")
SEND = re.compile(r"\bsend\b[^;{}]*;")
CONSTANT = re.compile(r"(?<![\w.])\d+(?![\w.])")
KINDS = ("flipped comparison", "dropped send", "wrong constant")


@dataclass(frozen=True)
class Mutation:
    kind: str
    start: int
    end: int
    replacement: str

    def apply(self, text: str) -> str:
        return text[:self.start] + self.replacement + text[self.end:]

    def place_in(self, text: str) -> str:
        lines = text[:self.start].split("\n")
        return f"{len(lines)}:{len(lines[-1]) + 1}"


def blank(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: " " * len(match[0]), text)


def find_mutations(text: str) -> list[Mutation]:
    code = blank(CLAIM, blank(UNTOUCHED, text))
    flipped, dropped, wrong = KINDS
    return [*(Mutation(flipped, *m.span(), FLIPPED[m[0]]) for m in COMPARISON.finditer(code)),
            *(Mutation(dropped, *m.span(), "{}") for m in SEND.finditer(code)),
            *(Mutation(wrong, *m.span(), str(int(m[0]) + 1)) for m in CONSTANT.finditer(code))]
