import os
from contextlib import closing
from pathlib import Path

import pytest

from semantic.__main__ import ROOT
from semantic.cases import read_cases
from semantic.checker import Checker
from semantic.solvers import Solvers
from semantic.vocabulary import Vocabulary


@pytest.fixture
def checker():
    program = Path(os.environ.get("EOSCOPE", ROOT / "target/release/eoscope"))
    return Checker(program, ROOT / "signatures/cpc/Cpc.eo", Vocabulary())


@pytest.fixture(scope="session")
def cases():
    return read_cases(ROOT / "tests/rules")


@pytest.fixture
def solvers():
    with closing(Solvers()) as running:
        yield running
