"""Reads the rules of a signature. They guide the search for instances, and never the judgement."""

from dataclasses import dataclass
from pathlib import Path

from .terms import Term, Terms, atoms, attributes, head, items, parse_all, rename, show


@dataclass(frozen=True)
class Rule:
    name: str
    command: Terms
    premises: Terms  # with the signature's abbreviations written out
    own_symbols: tuple[str, ...]
    reachable_symbols: tuple[str, ...]  # also through the programs that it calls
    cases: int  # of those programs

    @property
    def parameters(self) -> Terms:
        return items(self.command[2])

    def attribute(self, keyword: str) -> Terms:
        return items(attributes(self.command).get(keyword, ()))


def read_commands(entry: Path) -> list[Terms]:
    """Those of a file and of all that it includes, in order."""
    return _commands(entry.resolve(), set())


def read_rules(entry: Path) -> dict[str, Rule]:
    commands = read_commands(entry)
    helpers: dict[str, set[str]] = {}
    for command in commands:
        if command[0] in ("program", "define"):
            helpers.setdefault(show(command[1]), set()).update(atoms(command[3:]))
    cases = {c[1]: len(c[-1]) for c in commands if c[0] == "program" and len(c) > 6}
    macros = {c[1]: c for c in commands if c[0] == "define" and show(c[1])[0] == "$" and c[2]}
    return {
        show(c[1]): Rule(
            name=show(c[1]),
            command=c,
            premises=items(_expanded(attributes(c).get(":premises", ()), macros)),
            own_symbols=tuple(sorted(set(atoms(c[3:])))),
            reachable_symbols=(reachable := _reachable(c[3:], helpers)),
            cases=sum(cases.get(symbol, 0) for symbol in reachable),
        )
        for c in commands
        if c[0] == "declare-rule"
    }


def _expanded(term: Term, macros: dict[Term, Terms]) -> Term:
    if isinstance(term, str):
        return term
    parts = tuple(_expanded(part, macros) for part in term)
    macro = macros.get(head(parts))
    if macro is None or any(atom.startswith(("eo::", ":list")) for atom in atoms(macro)):
        return parts
    explicit = [show(head(parameter)) for parameter in items(macro[2]) if ":implicit" not in parameter]
    return rename(_expanded(macro[3], macros), dict(zip(explicit, parts[1:], strict=False)))


def _commands(path: Path, seen: set[Path]) -> list[Terms]:
    if path in seen:
        return []
    seen.add(path)
    commands = []
    for command in parse_all(path.read_text()):
        if head(command) == "include":
            commands += _commands((path.parent / show(command[1]).strip('"')).resolve(), seen)
        else:
            commands.append(items(command))
    return commands


def _reachable(term: Term, helpers: dict[str, set[str]]) -> tuple[str, ...]:
    found = set(atoms(term))
    pending = list(found)
    while pending:
        new = helpers.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return tuple(sorted(found))
