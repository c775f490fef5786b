"""Draws well-sorted problems. Few sorts and ranks are used, so that one symbol could often be another."""

from itertools import count
from random import Random

from . import theories
from .theories import BOOL, EQUALS, INDEXED, LITERALS, LOGICS, OPERATORS
from .trees import GLOBALS, Kind, Node, Problem, Rank, Symbol, introduced

Locals = tuple[Symbol, ...]


class Generator:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.logic = random.choice(list(LOGICS))
        self._numbers = count()
        self._commands: list[Node] = []

    def problem(self) -> Problem:
        """One whose last command asserts a formula without labels."""
        self._declare_sorts()
        if self.random.random() < 0.4:
            self._add(Node("push"))
            self._declare_sorts()
            self._declare_functions()
            self._assert()
            self._add(Node("pop"))
        self._declare_functions()
        if self.random.random() < 0.2:
            self._add(Node("push"))
        for _ in range(self.random.randrange(3)):
            self.random.choice((self._define, self._assert))()
        self._add(Node("assert", parts=(self._term((BOOL,), (), 3),)))
        return Problem(self.logic, tuple(self._commands))

    def symbol(self, kind: Kind, written: Rank = (), members: tuple[Symbol, ...] = ()) -> Symbol:
        return Symbol(f"{kind.name[0].lower()}{next(self._numbers)}", kind, written, members)

    def _add(self, command: Node) -> None:
        self._commands.append(command)
        in_force = Problem(self.logic, tuple(self._commands)).in_force()
        symbols = [symbol for command in in_force for symbol in introduced(command)]
        self._functions = [symbol for symbol in symbols if symbol.kind in GLOBALS]
        self._spellings = [*LOGICS[self.logic], *(symbol for symbol in symbols if symbol.kind is Kind.SORT)]
        self._sorts = [sort for sort in self._spellings if not sort.written]

    def _sort(self) -> Symbol:
        return self.random.choice(self._sorts)

    def _typed(self, kind: Kind, rank: Rank) -> Symbol:
        spellings = ([s for s in self._spellings if sort in (s, *s.written)] for sort in rank)
        return self.symbol(kind, tuple(map(self.random.choice, spellings)))

    def _declare_sorts(self) -> None:
        self._add(Node("declare-sort", self.symbol(Kind.SORT)))
        if self.random.random() < 0.5:
            parameters = tuple(self.symbol(Kind.SORT_PARAMETER) for _ in range(self.random.randrange(2)))
            self._add(Node("define-sort", self.symbol(Kind.SORT, (self._sort(),), parameters)))
        if theories.has_datatypes(self.logic) and self.random.random() < 0.7:
            datatype = self.symbol(Kind.SORT)
            for fields in ((), (self._sort(), self.random.choice((datatype, self._sort())))):
                selectors = tuple(self.symbol(Kind.SELECTOR, (datatype, field)) for field in fields)
                datatype.members += (self.symbol(Kind.CONSTRUCTOR, (*fields, datatype), selectors),)
            self._add(Node("declare-datatype", datatype))

    def _declare_functions(self) -> None:
        ranks: list[Rank] = [(sort,) for sort in self._sorts for _ in range(self.random.randint(1, 2))]
        unary = (self._sort(), self._sort())
        ranks += [unary, self.random.choice((unary, (self._sort(), BOOL))), (unary[0], *unary)]
        ranks += [s.rank for s in INDEXED if set(s.rank) <= set(self._sorts) and self.random.random() < 0.7]
        for rank in ranks:
            self._add(Node("declare-fun", self._typed(Kind.DECLARED, rank)))

    def _define(self) -> None:
        parameters, result = self._variables(self.random.randrange(3)), self._sort()
        function = self.symbol(Kind.DEFINED, (*(p.written[0] for p in parameters), result))
        self._add(Node("define-fun", function, (self._term((result,), parameters, 2),), parameters))

    def _assert(self) -> None:
        formula = self._term((BOOL,), (), 2)
        if self.random.random() < 0.5:
            formula = Node("!", self.symbol(Kind.LABEL, (BOOL,)), (formula,))
        self._add(Node("assert", parts=(formula,)))

    def _variables(self, number: int, outer: Locals = ()) -> Locals:
        sorts = self._sorts + 4 * [local.rank[-1] for local in outer]
        return tuple(self._typed(Kind.VARIABLE, (self.random.choice(sorts),)) for _ in range(number))

    def _term(self, rank: Rank, outer: Locals, depth: int) -> Node:
        if depth <= 0 or len(rank) > 1:
            return self._application(rank, outer, depth)
        forms = [self._application, self._application, self._let]
        if rank == (BOOL,):
            forms += [self._equation, self._equation]
            if theories.has_quantifiers(self.logic):
                forms += [self._quantifier, self._quantifier, self._carrying]
        if any(sort.members for sort in self._sorts):
            forms.append(self._match)
        return self.random.choice(forms)(rank, outer, depth)

    def _application(self, rank: Rank, outer: Locals, depth: int) -> Node:
        if depth <= 0 and rank[0] in LITERALS and len(rank) == 1 and self.random.random() < 0.15:
            return Node(self.random.choice(LITERALS[rank[0]]))
        symbols = [*self._functions, *outer * 4]
        if len(rank) > 1:
            symbols = [s for s in symbols if s.kind in (Kind.DECLARED, Kind.ALIAS)]
        elif depth > 0:
            symbols += [s for s in (*OPERATORS, *[*INDEXED] * 6) if set(s.rank) <= set(self._sorts)]
        fitting = [s for s in symbols if s.rank[-len(rank) :] == rank]
        symbol = self.random.choice([s for s in fitting if (s.rank != rank) == (depth > 0)] or fitting)
        operands = [self._term((sort,), outer, depth - 1) for sort in symbol.rank[: -len(rank)]]
        if symbol in INDEXED:
            operands[0] = Node(INDEXED[symbol])
        is_qualified = len(symbol.rank) == 1 and symbol not in OPERATORS and self.random.random() < 0.15
        return Node("as" if is_qualified else "apply", symbol, tuple(operands))

    def _any_rank(self, outer: Locals) -> Rank:
        """Mostly that of a local name, so that binders are seldom idle."""
        if theories.is_higher_order(self.logic) and self.random.random() < 0.4:
            return self.random.choice([s.rank for s in self._functions if s.kind is Kind.DECLARED][-3:])
        return self.random.choice([(self._sort(),), *(local.rank for local in outer)])

    def _equation(self, rank: Rank, outer: Locals, depth: int) -> Node:
        common = self._any_rank(outer)
        sides = tuple(self._term(common, outer, self.random.randrange(depth)) for _ in range(2))
        return Node("apply", EQUALS, sides)

    def _let(self, rank: Rank, outer: Locals, depth: int) -> Node:
        aliases = [self.symbol(Kind.ALIAS, self._any_rank(outer)) for _ in range(self.random.randint(1, 2))]
        values = [self._term(alias.rank, outer, self.random.randrange(2) % depth) for alias in aliases]
        return Node("let", None, (*values, self._body(rank, (*outer, *aliases), depth)), tuple(aliases))

    def _quantifier(self, rank: Rank, outer: Locals, depth: int) -> Node:
        variables = self._variables(self.random.randint(1, 2), outer)
        body = self._body(rank, outer + variables, depth)
        return Node(self.random.choice(("forall", "exists")), None, (body,), variables)

    def _carrying(self, rank: Rank, outer: Locals, depth: int) -> Node:
        """An alias carries a variable past a binder of its sort, which chance alone would seldom arrange."""
        sort = self._sort()
        first, alias, second = (self._typed(k, (sort,)) for k in (Kind.VARIABLE, Kind.ALIAS, Kind.VARIABLE))
        sides = (Node("apply", alias), self._term((sort,), (*outer, alias, second), depth - 1))
        inner = Node("forall", None, (Node("apply", EQUALS, sides),), (second,))
        binding = Node("let", None, (Node("apply", first), inner), (alias,))
        return Node(self.random.choice(("forall", "exists")), None, (binding,), (first,))

    def _body(self, rank: Rank, outer: Locals, depth: int) -> Node:
        """Binders nest without using up the depth, until there are many."""
        return self._term(rank, outer, depth - (len(outer) > 3 or self.random.random() < 0.4))

    def _match(self, rank: Rank, outer: Locals, depth: int) -> Node:
        datatype = self.random.choice([sort for sort in self._sorts if sort.members])
        patterns: list[Symbol | None] = [*self.random.sample(datatype.members, 2)]
        if self.random.random() < 0.3:
            patterns[1] = None
        cases = []
        for constructor in patterns:
            fields = constructor.rank[:-1] if constructor else (datatype,)
            aliases = tuple(self.symbol(Kind.ALIAS, (field,)) for field in fields)
            cases.append(Node("case", constructor, (self._term(rank, outer + aliases, depth - 1),), aliases))
        return Node("match", None, (self._term((datatype,), outer, 0), *cases))
