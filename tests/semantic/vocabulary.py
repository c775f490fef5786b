"""The symbols that seeds declare. Each gets a name of its own, so that all steps can share a file."""

import re
from dataclasses import dataclass

from .sorts import Rank, canonical
from .terms import Term, Terms, atoms, head, items, rename, show

Fields = tuple[tuple[str, Term], ...]


@dataclass(frozen=True)
class Datatype:
    parameters: tuple[str, ...]
    constructors: dict[str, Fields]


class Vocabulary:
    def __init__(self) -> None:
        self.constants: dict[str, Term] = {}
        self.sorts: set[str] = set()
        self.datatypes: dict[str, Datatype] = {}
        self.ranks: dict[str, Rank] = {}  # of constructors and selectors
        self._numbers: dict[Term, int] = {}
        self._commands: dict[str, tuple[int, Term]] = {}

    def declare(self, command: Terms, names: dict[str, Term]) -> None:
        """Records a declaration that uses `names`, and adds to those what it declares."""
        if command[0] == "declare-datatype":
            arity = len(command[2][1]) if head(command[2]) == "par" else 0
            command = ("declare-datatypes", ((command[1], str(arity)),), (command[2],))
        elif command[0] == "declare-fun":
            command = ("declare-const", command[1], ("->", *items(command[2]), command[3]))
        declared = _declared_names(command)
        number = self._numbers.setdefault((command, rename(command, names)), len(self._numbers))
        for index, name in enumerate(declared):
            names[name] = f"{name if re.fullmatch(r'[A-Za-z][A-Za-z0-9]*', name) else f's_{index}'}~{number}"
        command = items(rename(command, names))
        self._commands |= {show(names[name]): (number, command) for name in declared}
        if command[0] == "declare-datatypes":
            for sort, body in zip(items(command[1]), items(command[2]), strict=True):
                self._add_datatype(show(head(sort)), items(body))
        elif command[0] == "declare-sort" or command[2] == "Type":
            self.sorts.add(show(command[1]))
        else:
            self.constants[show(command[1])] = canonical(command[2])

    def constant(self, sort: Term, name: str) -> Term:
        names: dict[str, Term] = {}
        self.declare(("declare-const", name, sort), names)
        return names[name]

    def constructors(self, sort: Term) -> dict[str, Fields]:
        """Those of a datatype, with its parameters filled in; none for any other sort."""
        datatype = self.datatypes.get(show(head(sort)))
        if datatype is None or len(datatype.parameters) != len(items(sort)[1:]):
            return {}
        bound = dict(zip(datatype.parameters, items(sort)[1:], strict=True))
        return {
            name: tuple((selector, rename(field, bound)) for selector, field in fields)
            for name, fields in datatype.constructors.items()
        }

    def declarations(self, term: Term) -> list[Term]:
        """The commands that a term needs, in order."""
        found: dict[int, Term] = {}
        pending = [term]
        while pending:
            for name in self._commands.keys() & atoms(pending.pop()):
                number, command = self._commands[name]
                if number not in found:
                    found[number] = command
                    pending.append(command)
        return [found[number] for number in sorted(found)]

    def _add_datatype(self, name: str, body: Terms) -> None:
        variables = {show(p): f"?{p}." for p in items(body[1])} if body[0] == "par" else {}
        sort = (name, *variables.values()) if variables else name
        constructors = {}
        for constructor in _constructors(body):
            fields = tuple((show(f[0]), canonical(rename(f[1], variables))) for f in items(constructor)[1:])
            constructors[show(head(constructor))] = fields
            self.ranks[show(head(constructor))] = Rank(tuple(field for _, field in fields), sort)
            self.ranks |= {selector: Rank((sort,), field) for selector, field in fields}
        self.datatypes[name] = Datatype(tuple(variables.values()), constructors)


def _constructors(body: Term) -> Terms:
    return items(body[2] if head(body) == "par" else body)


def _declared_names(command: Terms) -> list[str]:
    if command[0] != "declare-datatypes":
        return [show(command[1])]
    constructors = [constructor for body in items(command[2]) for constructor in _constructors(body)]
    selectors = [field for constructor in constructors for field in items(constructor)[1:]]
    return [show(head(entry)) for entry in (*items(command[1]), *constructors, *selectors)]
