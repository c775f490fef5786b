"""Cuts proofs into single steps."""

import json
from collections.abc import Iterator
from pathlib import Path

from .steps import Step
from .terms import Term, attributes, head, is_larger, items, parse_all, rename, show
from .vocabulary import Vocabulary

MAX_ATOMS = 250
MAX_PROOF_BYTES = 40_000
_DECLARATIONS = ("declare-const", "declare-fun", "declare-sort", "declare-datatype", "declare-datatypes")


def proofs_at(path: Path) -> Iterator[str]:
    """The small proofs in a folder, or the `proof` fields of a file of JSON lines."""
    if path.is_dir():
        for file in sorted(path.rglob("*.cpc")):
            if file.stat().st_size <= MAX_PROOF_BYTES:
                yield file.read_text(errors="replace")
    else:
        yield from (json.loads(line)["proof"] for line in path.read_text().splitlines())


def steps_of(proof: str, vocabulary: Vocabulary) -> Iterator[Step]:
    """The small steps whose premises the proof states. They need not be right."""
    commands = parse_all(proof.removeprefix("unsat"))
    if len(commands) == 1 and isinstance(head(commands[0]), tuple):
        commands = items(commands[0])
    names: dict[str, Term] = {}
    formulas: dict[Term, Term] = {}
    for command in map(items, commands):
        match command:
            case (kind, _, _, *_) if kind in _DECLARATIONS:
                vocabulary.declare(command, names)
            case ("define", name, (), body, *_):
                names[show(name)] = rename(body, names)
            case ("assume" | "assume-push" | "step" | "step-pop", label, formula, *_):
                given = attributes(command)
                premises = items(given.get(":premises", ()))
                if command[0] == "step" and all(premise in formulas for premise in premises):
                    arguments = items(rename(given.get(":args", ()), names))
                    step = Step(show(given[":rule"]), tuple(formulas[p] for p in premises), arguments, "real")
                    if not is_larger((step.premises, step.arguments), MAX_ATOMS):
                        yield step
                if formula != ":rule":
                    formulas[label] = rename(formula, names)
