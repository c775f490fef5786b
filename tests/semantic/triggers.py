"""Finds the rules that have a premise, or rewrite a term, of a given shape."""

from collections.abc import Iterable, Iterator

from .inference import known_sort
from .signature import Rule
from .sorts import canonical, match
from .symbols import LIST
from .terms import Term, attributes, head, items, rename, show
from .vocabulary import Vocabulary

Values = dict[str, Term]


class Pattern:
    """A part of a rule. A `:list` parameter matches nothing."""

    def __init__(self, rule: Rule, term: Term) -> None:
        self.rule = rule
        single = [parameter for parameter in rule.parameters if ":list" not in items(parameter)]
        names = {show(parameter[0]): f"?{show(parameter[0])}." for parameter in single}
        self._names = {marked: name for name, marked in names.items()}
        self._sorts = {names[show(p[0])]: canonical(rename(p[1], names)) for p in single}
        self.term = rename(term, names)

    def values(self, term: Term, vocabulary: Vocabulary, given: Values) -> Values | None:
        """Those of the parameters that make it the term, and of the parameters of their sorts."""
        bound = {marked: given[name] for marked, name in self._names.items() if name in given}
        if not match(self.term, term, bound):
            return None
        for marked, value in list(bound.items()):
            sort = None if self._sorts[marked] in (LIST, "Type") else known_sort(value, vocabulary)
            if sort and not match(self._sorts[marked], sort, bound):
                return None
        return {self._names[marked]: value for marked, value in bound.items()}


class Triggers:
    def __init__(self, patterns: Iterable[Pattern]) -> None:
        self._by_head: dict[Term, list[Pattern]] = {}
        for pattern in patterns:
            operator = show(head(pattern.term))
            self._by_head.setdefault("?" if "?" in operator else operator, []).append(pattern)

    def matches(self, term: Term, vocabulary: Vocabulary, of_any_head: bool) -> Iterator[tuple[Rule, Values]]:
        for pattern in self._by_head.get("?" if of_any_head else head(term), []):
            if (values := pattern.values(term, vocabulary, {})) is not None:
                yield pattern.rule, values


def premises_of(rule: Rule) -> list[Pattern]:
    return [] if ":assumption" in rule.command else [Pattern(rule, premise) for premise in rule.premises]


def left_side_of(rule: Rule) -> list[Pattern]:
    """That of the equation which the rule concludes, if it does."""
    match attributes(rule.command).get(":conclusion"):
        case ("=" | "$equation", left, _) if ":premise-list" not in rule.command:
            return [Pattern(rule, left)]
    return []
