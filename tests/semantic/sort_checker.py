"""Has cvc5's parser check SMT-LIB sorts and terms, in its higher-order logic. Nothing is solved."""

import cvc5

from .solvers import invoke
from .sorts import STRING, canonical
from .terms import Term, head, items, parse, rename, show


class Foreign(Exception):
    """Something is not of the logic. The argument says what, and why."""


class SortChecker:
    """Takes and gives sorts as the checker spells them."""

    def __init__(self) -> None:
        self._solver = cvc5.Solver(cvc5.TermManager())
        self._names = cvc5.InputParser(self._solver).getSymbolManager()
        self._constants: dict[tuple[Term, Term], str] = {}
        self._sort_names: dict[Term, str] = {}
        self._named_sorts: dict[str, Term] = {}
        self._run(("set-logic", "HO_ALL"))

    def declare_sort(self, sort: Term) -> None:
        """Makes it a sort about which nothing is known."""
        if sort not in self._sort_names:
            name = self._sort_names[sort] = f"S{len(self._sort_names)}"
            self._named_sorts[name] = sort
            self._run(("declare-sort", name, "0"))

    def constant(self, key: Term, sort: Term) -> str:
        """The same for the same key and sort."""
        if (key, sort) not in self._constants:
            name = f"c{len(self._constants)}"
            self._run(("declare-const", name, self.spelt(sort)))
            self._constants[key, sort] = name
        return self._constants[key, sort]

    def spelt(self, sort: Term) -> Term:
        if sort == STRING:
            return "String"
        if sort in self._sort_names or isinstance(sort, str):
            return self._sort_names.get(sort, sort)
        if head(sort) in ("BitVec", "FloatingPoint", "FiniteField"):
            return ("_", *sort)
        return (sort[0], *map(self.spelt, items(sort)[1:]))

    def sort_of(self, term: Term) -> Term:
        parser = cvc5.InputParser(self._solver, self._names)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, show(term), "term")
        try:
            return canonical(rename(parse(str(parser.nextTerm().getSort())), self._named_sorts))
        except RuntimeError as error:
            raise Foreign(f"cvc5 refuses {show(term)}: {str(error).splitlines()[0]}") from None

    def _run(self, command: Term) -> None:
        try:
            invoke(show(command), self._solver, cvc5.InputParser(self._solver, self._names))
        except RuntimeError as error:
            raise Foreign(f"cvc5 refuses {show(command)}: {str(error).splitlines()[0]}") from None
