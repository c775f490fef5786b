"""The outlines and cores of whole proofs."""

import random
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .tools import Tools

ENTRIES_PER_PROOF = 6


@dataclass
class Tally:
    ratios: list[float] = field(default_factory=list)
    entries: Counter[str] = field(default_factory=Counter)
    cores: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def entailment(proof: str, steps: list[Any], entry: Any) -> str:
    """A proof with one step, `claim`, which concludes an entry from the entries that it cites."""
    heading = re.split(r"(?m)^\((?:assume|step)", proof.removeprefix("unsat\n").removeprefix("(\n"))[0]
    cited = "".join(f"(assume s{index} {steps[index]['term']})\n" for index in entry["from_indices"])
    premises = " ".join(f"s{index}" for index in entry["from_indices"])
    formula = steps[entry["index"]]["term"]
    return f"{heading}{cited}(step claim :rule trust :premises ({premises}) :args ({formula}))"


def measure(tools: Tools, path: Path, seed: int, tally: Tally) -> None:
    outline = tools.json("outline", path)
    tally.ratios.append(len(outline["entries"]) / outline["steps"])
    steps = tools.json("check", path, "--conclusions")["conclusions"]
    derived = [it for it in outline["entries"] if not steps[it["index"]]["kind"].startswith("assume")]
    sample = random.Random(f"{seed} {path.name}").sample(derived, min(ENTRIES_PER_PROOF, len(derived)))
    for entry in sample:
        answer = tools.z3_on_step(entailment(path.read_text(), steps, entry), "claim")
        tally.entries[answer] += 1
        if answer == "false":
            tally.faults.append(f"{path.name}: {entry['step']} does not follow from {entry['from']}")

    for kind, options in (
        ("cut from the problem", [f"--reference={path.with_suffix('.smt2')}"]),
        ("alone", []),
    ):
        core = tools.run("core", path, *options)
        answer = tools.cvc5_on(core) if core else "not saved"
        tally.cores[f"{kind}: {answer.split(':')[0]}"] += 1
        if answer not in ("unsat", "unknown"):
            tally.faults.append(f"{path.name}: the core, {kind}, is {answer}")
