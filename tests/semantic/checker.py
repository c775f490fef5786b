"""Runs the checker on many steps at once."""

import json
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from .signature import Rule
from .steps import Instance, Step
from .terms import Term, Terms, atoms, head, is_larger, items, parse, rename, show
from .vocabulary import Vocabulary

MAX_ATOMS = 2500
_LIMITS = ("--max-work=300000", "--max-number-bits=4096")

# The line by which a signature has the checker admit only terms of the logic.
OPT_IN = "(set-option :terms-of-the-logic true)"

# Concludes its argument, so that the checker prints a term with all macros and programs evaluated.
ECHO = "(declare-rule echo~ ((T Type) (t T)) :args (t) :conclusion (= t t))"


@dataclass(frozen=True)
class Checker:
    program: Path
    signature: Path
    vocabulary: Vocabulary

    def copied(self) -> "Checker":
        """The checker with a copy of its signature, which lasts as long as the result does."""
        folder = Path(tempfile.mkdtemp())
        shutil.copytree(self.signature.parent, folder, dirs_exist_ok=True)
        copy = replace(self, signature=folder / self.signature.name)
        weakref.finalize(copy, shutil.rmtree, folder)
        return copy

    def planted(self, old: str, new: str) -> "Checker":
        """The same, with a change to a text that the signature has exactly once."""
        copy = self.copied()
        paths = copy._places(old)
        if len(paths) != 1:
            raise ValueError(f"the signature has this {len(paths)} times: {old}")
        paths[0].write_text(paths[0].read_text().replace(old, new))
        return copy

    @cached_property
    def lenient(self) -> "Checker":
        """One that admits all that is well typed in Eunoia, and so can print sorts and lists."""
        return self.planted(OPT_IN, "") if self._places(OPT_IN) else self

    def report(self, proof: str) -> Any:
        options = ["--keep-going", "--json", "--conclusions", f"--include={self.signature}", *_LIMITS]
        run = subprocess.run([self.program, "check", *options], input=proof, text=True, capture_output=True)
        if run.returncode not in (0, 1, 3):
            raise RuntimeError(f"the checker ended with status {run.returncode}: {run.stderr}")
        return json.loads(run.stdout)

    def accepted(self, steps: Sequence[Step]) -> list[Instance]:
        """Those that check, spelt as the checker prints them."""
        conclusions = self._conclusions(steps)
        passed = [(step, c) for step, c in zip(steps, conclusions, strict=True) if c is not None]
        respelt = self._respelt([step for step, _ in passed])
        return [Instance(step, c) for step, (_, c) in zip(respelt, passed, strict=True) if step is not None]

    def respelt(self, steps: Sequence[Step]) -> list[Step]:
        """The steps as the checker prints them, without those that it cannot read."""
        return [step for step in self._respelt(steps) if step is not None]

    def completed(self, rule: Rule, steps: Sequence[Step]) -> list[Step]:
        """The steps, with each argument that the rule requires to equal a computed term set to that.

        Chance alone would rarely hit the right side of a rewrite that takes a whole equation.
        """
        arguments = rule.attribute(":args")
        single = {head(p) for p in rule.parameters if ":list" not in items(p)} & set(atoms(arguments))
        pairs = [pair for a, b in map(items, rule.attribute(":requires")) for pair in ((a, b), (b, a))]
        computed = {show(p): t for p, t in pairs if p in single and items(t)}
        if not computed:
            return []
        result: Term = "eo::List::nil"
        for argument in reversed(arguments):
            result = ("_", "@list", rename(argument, computed), result)
        twin = (*rule.command[2 : rule.command.index(":requires")], ":conclusion", ("=", result, result))
        declaration = show(("declare-rule", "twin~", *twin))
        conclusions = self.lenient._conclusions([replace(s, rule="twin~") for s in steps], declaration)
        return [replace(s, arguments=_echoed(c)) for s, c in zip(steps, conclusions, strict=True) if c]

    def proved(self, commands: Sequence[str], terms: Terms) -> dict[str, Term | None]:
        """What each command that checks proves, or None if that is too large. They may use `terms`."""
        return {name: _read(text) for name, text in self._run(commands, terms).items()}

    def _places(self, text: str) -> list[Path]:
        """The files of the signature, each as often as it has the text."""
        files = self.signature.parent.rglob("*.eo")
        return [path for path in files for _ in range(path.read_text().count(text))]

    def _respelt(self, steps: Sequence[Step]) -> list[Step | None]:
        echoes = [Step("echo~", (), (("@list", "true", *s.premises, *s.arguments),), s.origin) for s in steps]
        results: list[Step | None] = []
        for step, echo in zip(steps, self.lenient._conclusions(echoes, ECHO), strict=True):
            terms, count = _echoed(echo)[1:] if echo else (), len(step.premises)
            results.append(replace(step, premises=terms[:count], arguments=terms[count:]) if echo else None)
        return results

    def _conclusions(self, steps: Sequence[Step], preamble: str = "") -> list[Term | None]:
        commands = [command for i, step in enumerate(steps) for command in step.commands(f"s{i}")]
        printed = self._run([preamble, *commands], tuple((step.premises, step.arguments) for step in steps))
        return [_read(printed[f"s{i}"]) if f"s{i}" in printed else None for i in range(len(steps))]

    def _run(self, commands: Sequence[str], terms: Terms) -> dict[str, str]:
        """What each command that checks proves, by its name."""
        if not terms:
            return {}
        lines = [*map(show, self.vocabulary.declarations(terms)), *commands, "(assume end true)"]
        while True:
            report = self.report("\n".join(lines))
            if any(row["step"] == "end" for row in report["conclusions"][-1:]):
                break
            # The checker stops at a limit, and at a seed's declaration that it cannot read.
            fault = report["failures"][-1]
            if fault["file"] != "<stdin>" or lines.pop(fault["line"] - 1).startswith("(declare-rule"):
                raise RuntimeError(f"the checker stopped in {fault['file']}: {fault['message']}")
        return {row["step"]: row["term"] for row in report["conclusions"] if row["status"] == "checked"}


def _echoed(conclusion: Term) -> Terms:
    return items(conclusion[1])[1:]


def _read(text: str) -> Term | None:
    """A printed term with its shared subterms in place, unless that is too large."""
    term = parse(text)
    names: dict[str, Term] = {}
    while head(term) == "eo::define":
        names |= {show(binding[0]): rename(binding[1], names) for binding in items(term[1])}
        term = term[2]
    term = rename(term, names)
    return None if is_larger(term, MAX_ATOMS) else term
