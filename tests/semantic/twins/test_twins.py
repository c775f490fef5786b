"""The test must be able to fail. A misreading is planted by editing a problem on its way to the checker."""

import re

from semantic.twins import comparison
from semantic.twins.__main__ import main
from semantic.twins.comparison import Tally, compare
from semantic.twins.tools import Tools


def plant(monkeypatch, misread):
    check = Tools.check
    monkeypatch.setattr(Tools, "check", lambda self, proof, problem: check(self, proof, misread(problem)))


def first_faults(tools, kinds):
    """Goes on until there is a fault of each kind, so that no particular seed is relied on."""
    found = set()
    for seed in range(300):
        found |= {fault.kind for fault in compare(tools, range(seed, seed + 1)).faults}
        if kinds <= found:
            break
    return found


def test_finds_an_indexed_name_taken_for_a_function(checker, solvers, tmp_path, monkeypatch):
    def misread(problem):
        for name in re.findall(r"\(declare-fun (divisible|rotate_left|bv5) \(Int", problem):
            problem = re.sub(rf"\(\(_ {name} (\d)\)", rf"({name} \1", problem)
            problem = problem.replace(f"(_ {name} ", f"({name} ")
        return problem

    plant(monkeypatch, misread)
    kinds = {comparison.ACCEPTED, comparison.UNSOUND}

    assert first_faults(Tools(checker.program, tmp_path, solvers), kinds) == kinds


def test_prints_a_fault_with_its_files(checker, monkeypatch, capsys):
    plant(monkeypatch, lambda problem: problem.replace("|", ""))

    assert main([str(checker.program), "--count", "10"]) == 1

    output = capsys.readouterr().out
    assert all(text in output for text in (comparison.UNLIKE, "--- problem.smt2", "--- proof.cpc"))


def test_fails_if_too_little_is_compared(checker, monkeypatch, capsys):
    monkeypatch.setattr(Tools, "answer", lambda self, problem: "unknown")

    assert main([str(checker.program), "--count", "3"]) == 1
    assert f"Too few {comparison.ANSWERED}" in capsys.readouterr().out
    assert Tally().shortfalls()
