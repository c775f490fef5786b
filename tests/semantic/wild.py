"""Random terms from all that the Eunoia reader can parse, whether they mean anything or not.

Terms follow the declared types, and stray at a few choices. So most are well typed, and many are one
choice away from a term of the logic. Those that the checker can type are used again in later ones.
"""

from collections.abc import Callable, Iterable
from random import Random

from .literals import literal
from .sorts import canonical, function
from .symbols import LIST, Operand, Symbol, fits
from .terms import Term, Terms, atoms, head, integer, items, parse_all, put, rename, replace, show

_SORTS = parse_all("""
Bool Bool Bool Int Int Int Real Real String String RegLan RoundingMode (BitVec 1) (BitVec 4) (Seq Int)
(FloatingPoint 2 2) (FloatingPoint 3 5) (FiniteField 5) (Tuple Int Int) (Tuple Int) (Tuple Int Bool)
(Set Int) (-> Bool Bool) (-> Bool Bool) (-> Int Int)
""")

# In these templates, `T` is a sort, `t` and `u` are terms of it, `v` is a variable of it, `a` is any
# term, `F` a formula, `n` an index, and `L` a list of the operator `f`.
_ODD_SORTS = parse_all("""
Type Type @List @List eo::List (-> Type Type) (-> @List Bool) (-> T Type) (_ Tuple T T) (@var "T" Type)
(BitVec n) (BitVec n) (BitVec 0) (FloatingPoint n n) (FiniteField n) (eo::typeof a) (Array T) Set a
""")
_ODD_INDICES = parse_all("""
-1 -1 0 0 1 4 6 64 (@var "n" Int) (@var "n" Int) (@const 0 Int) (+ 1 1) (- 1) (eo::add 1 1) (@purify 2) 2/1
""")
_ODD_NAMES = parse_all("""
"" "|" "@var.x" (str.++ "x" "y") (eo::concat "x" "y") (@var "s" String) (@const 0 String) (@purify "x")
(eo::nameof v) (as seq.empty String) 1
""")
_ODD_LISTS = parse_all("""
$nil eo::List::nil @list (@list T) (@list (@list t)) (_ @list v (@var "l" @List)) (@var "l" @List) (_ @list t)
(@list v t) (@purify (@list v)) (ite F (@list v) (@list v)) (eo::List::cons t) (@list a) (@const 0 @List)
""")
_LITERALS = parse_all(r"""
0 -3 1/2 -0/1 1.5 -2.0 #b0 #x1f "" "a""b" "\u{2ffff}" true 12345678901234567890123 @bv_empty Type eo::self
""")
_OPERATIONS = parse_all("""
(eo::ite true t a) (eo::ite F t u) (eo::requires a a t) (eo::is_ok a) (eo::is_eq t u) (eo::eq t u)
(eo::hash a) (eo::cmp t u) (eo::typeof a) (eo::nameof v) (eo::is_z a) (eo::is_q a) (eo::is_bin a)
(eo::is_str a) (eo::is_bool a) (eo::is_var a) (eo::dt_constructors T) (eo::dt_selectors a)
(eo::not t) (eo::and t u)
(eo::or t u) (eo::xor t u) (eo::add t u) (eo::mul t u) (eo::neg t) (eo::pow t n) (eo::log n t) (eo::qdiv t u)
(eo::zdiv t u) (eo::zmod t u) (eo::is_neg t) (eo::gt t u) (eo::len t) (eo::concat t u) (eo::extract t n n)
(eo::find t u) (eo::to_z t) (eo::to_q t) (eo::to_bin n t) (eo::to_str t) (eo::nil f T) (eo::cons f t L)
(eo::list_len f L) (eo::list_concat f L L) (eo::list_nth f L n) (eo::list_find f L t) (eo::list_rev f L)
(eo::list_erase f L t) (eo::list_erase_all f L t) (eo::list_setof f L) (eo::list_minclude f L L)
(eo::list_meq f L L) (eo::list_diff f L L) (eo::list_inter f L L) (eo::list_singleton_elim f L)
(eo::list_singleton_intro f t) (eo::list_repeat f t n) (eo::quote t) (eo::var "x" T)
""")
_WRAPPERS = parse_all("""
(let ((y t)) y) (let ((y a)) t) (eo::define ((y t)) y) (! t :named y) (! t :pattern (a)) (eo::as t T) (as t T)
(_ t) (eo::ite true t a) (eo::list_nth @list (@list a t) 1) (ite F t a) (_ (lambda ((y T)) y) t)
""")
# Chance would rarely fit the operands of these together, or come across their extensions.
SAMPLES = parse_all("""
(rel.project 1 0 (@const 0 (Set (Tuple Int Bool)))) (table.project 0 (@const 0 (Bag (Tuple Int Bool))))
(rel.table_join 0 0 (@const 0 (Set (Tuple Int))) (@const 0 (Set (Tuple Int Bool))))
(table.join 0 0 (@const 0 (Bag (Tuple Int))) (@const 0 (Bag (Tuple Int Bool))))
(rel.aggr 0 (@const 0 (-> (Tuple Int) Real Real)) 0/1 (@const 0 (Set (Tuple Int))))
(table.aggr 0 (@const 0 (-> (Tuple Int) Real Real)) 0/1 (@const 0 (Bag (Tuple Int))))
(rel.group (@list 0 1) (@const 0 (Set (Tuple Int Bool)))) (table.group @list (@const 0 (Bag (Tuple Int))))
(tuple.update 1 (tuple 1 true) false) (fp #b0 #b01 #b1)
(fp.to_sbv_total 1 roundTowardZero (@const 0 (FloatingPoint 2 2)) #b1)
(ff.neg (ff.value 4 1)) (seq.nth "a" 0) (set.map and (set.singleton true))
(to_fp_bv 2 2 #b0110) (is tuple (tuple 1 true)) (nullable.lift not (nullable.some true))
(@quantifiers_skolemize (forall ((x Int) (y Bool)) (= y (> x 0))) 1)
""")
_LIST_OPERATORS: dict[str, Term] = {
    "or": "Bool",
    "+": "Int",
    "str.++": "String",
    "@list": "Int",
    "tuple": "Int",
}


class Wild:
    def __init__(self, random: Random, symbols: Iterable[Symbol]) -> None:
        self.random, self.symbols = random, list(symbols)
        self.oddity = 0.0  # the chance of straying at each choice
        self._known: dict[Term, list[Term]] = {}  # by type
        self._all_known: list[Term] = []
        self._giving: dict[Term, list[Symbol]] = {}
        self._favourite: Term = "Int"

    def remember(self, term: Term, sort: Term) -> None:
        self._known.setdefault(sort, []).append(term)
        self._all_known.append(term)

    def use(self, symbol: Symbol) -> Term:
        """A term that the symbol heads, with any number of operands."""
        self._favourite = self.sort(1)
        return self._application(symbol, {}, self.random.choice((0, 0, 1)), is_top=True)

    def anything(self) -> Term:
        random = self.random
        self._favourite = self.sort(1)
        match random.randrange(8):
            case 0 | 1:
                return self._filled(random.choice(_OPERATIONS), self._favourite, 0)
            case 2:
                return self.sort(2)
            case 3:
                return self._list(1) if random.random() < 0.7 else random.choice(_LITERALS)
        return self.term(self._favourite, 2)

    def changed(self, term: Term) -> Term:
        """The term with one of its parts, or one of its sorts, swapped or cut short."""
        random = self.random
        position: tuple[int, ...] = ()
        part = term
        while len(items(part)) > 1 and (not position or random.random() < 0.5):
            position += (random.randrange(1, len(part)),)
            part = part[position[-1]]
        if integer(part) is not None:
            return put(term, position, random.choice((*_ODD_INDICES, "2", "3")))
        if part in _SORTS:
            return replace(term, {part: self.sort(1)})
        shorter = ("_", *items(part)[:-1]) if len(items(part)) > 2 else head(part)
        return put(term, position, random.choice((shorter, self.anything(), ("@purify", part))))

    def sort(self, depth: int) -> Term:
        random = self.random
        if self._strays():
            return self._filled(random.choice(_ODD_SORTS), random.choice(_SORTS), -1)
        if depth <= 0 or random.random() < 0.7:
            return random.choice(_SORTS)
        if self._strays():
            return self._compound("Type", depth - 1)
        if random.random() < 0.2:
            return ("->", self.sort(depth - 1), self.sort(depth - 1))
        constructors = [symbol for symbol in self._that_give("Type") if symbol.result == "Type"]
        return self._application(random.choice(constructors), {}, depth - 1)

    def term(self, sort: Term, depth: int) -> Term:
        random = self.random
        if sort == "Type":
            return self.sort(depth)
        if sort in (LIST, "eo::List") and depth >= 0:
            return self._list(depth)
        if self._all_known and self._strays() and random.random() < 0.3:
            return random.choice(self._all_known)
        term = self._compound(sort, depth - 1) if depth > 0 and random.random() < 0.6 else self._leaf(sort)
        if depth >= 0 and self._strays():
            return self._filled(random.choice(_WRAPPERS), sort, -1, t=term)
        return term

    def _strays(self) -> bool:
        return self.random.random() < self.oddity

    def _filled(self, template: Term, sort: Term, depth: int, **given: Term) -> Term:
        random = self.random
        operator = random.choice([*_LIST_OPERATORS])
        sort = _LIST_OPERATORS[operator] if "L" in atoms(template) else sort
        makers: dict[str, Callable[[], Term]] = {
            "T": lambda: sort,
            "t": lambda: self.term(sort, depth),
            "u": lambda: self.term(sort, depth),
            "v": lambda: ("@var", '"x"', sort),
            "a": lambda: random.choice(
                (*_LITERALS, *self._all_known[-40:], random.choice(self.symbols).name)
            ),
            "F": lambda: self.term("Bool", depth),
            "n": lambda: random.choice(_ODD_INDICES),
            "f": lambda: operator,
            "L": lambda: (operator, self.term(sort, depth), self.term(sort, depth)),
        }
        used = set(atoms(template))
        return rename(
            template, {name: given.get(name) or make() for name, make in makers.items() if name in used}
        )

    def _variable(self, sort: Term) -> Term:
        random = self.random
        name = (
            self._filled(random.choice(_ODD_NAMES), "Int", -1)
            if self._strays()
            else random.choice(('"x"', '"y"'))
        )
        return (random.choice(("@var", "eo::var")), name, sort)

    def _leaf(self, sort: Term) -> Term:
        random = self.random
        if (known := self._known.get(canonical(sort))) and random.random() < 0.3:
            return random.choice(known)
        if random.random() < 0.5 and sort in _SORTS and (value := literal(canonical(sort), random)):
            return value
        return self._variable(sort) if random.random() < 0.3 else ("@const", random.choice("01"), sort)

    def _list(self, depth: int, of_variables: bool = False) -> Term:
        random = self.random
        if self._strays():
            return self._filled(random.choice(_ODD_LISTS), self._favourite, -1)
        sorts = [self._some_sort() for _ in range(random.choice((1, 1, 2, 3)))]
        if of_variables and random.random() < 0.4:
            return tuple(zip("xyz", sorts, strict=False))
        return ("@list", *(self._variable(s) if of_variables else self.term(s, depth - 1) for s in sorts))

    def _some_sort(self) -> Term:
        return self._favourite if self.random.random() < 0.7 else self.sort(0)

    def _that_give(self, sort: Term) -> list[Symbol]:
        if sort not in self._giving:
            constants = (symbol for symbol in self.symbols if symbol.kind == "constant")
            self._giving[sort] = [symbol for symbol in constants if fits(symbol.result, sort, {})]
        return self._giving[sort]

    def _compound(self, sort: Term, depth: int) -> Term:
        if head(sort) == "->" and len(sort) > 2 and self.random.random() < 0.7:
            body = self.term(function(items(sort)[2:-1], sort[-1]), depth)
            return ("lambda", ("@list", self._variable(sort[1])), body)
        symbol = self.random.choice(self._that_give(sort))
        bound: dict[str, Term] = {}
        fits(symbol.result, sort, bound)
        return self._application(symbol, bound, depth)

    def _index(self) -> Term:
        return self.random.choice(_ODD_INDICES if self._strays() else "0122335")

    def _operand(self, symbol: Symbol, operand: Operand, bound: dict[str, Term], depth: int) -> Term:
        if operand.name in bound:
            return bound[operand.name]
        if operand.sort == LIST:
            return self._list(depth, of_variables=symbol.attribute == ":binder")
        is_any_name = show(operand.sort)[0] == "?" and self.random.random() < 0.5
        if operand.is_opaque and (self._strays() or is_any_name):
            return self.random.choice(self.symbols).name if self.random.random() < 0.6 else self._list(0)
        if operand.sort == "Int" and (operand.is_opaque or symbol.result == "Type"):
            return self._index()
        sort = rename(operand.sort, bound)
        return self.term(self._favourite if head(sort) == "eo::quote" else sort, depth)

    def _application(self, symbol: Symbol, bound: dict[str, Term], depth: int, is_top: bool = False) -> Term:
        random = self.random
        mentioned = set(atoms(symbol.types))
        for parameter in symbol.implicit:
            if parameter.name in mentioned and parameter.name not in bound:
                bound[parameter.name] = self._some_sort() if parameter.sort == "Type" else self._index()
        operands = []
        for operand in symbol.operands:
            operands.append(self._operand(symbol, operand, bound, depth))
            if operand.name:
                bound[operand.name] = operands[-1]
        if symbol.attribute == ":arg-list" and not self._strays():
            operands = list(items(operands[0])[1:])
        operator: Terms = (symbol.name,)
        if symbol.is_ambiguous and not self._strays():
            operator = (("as", symbol.name, rename(symbol.result, bound)),)
        miscount = 0.5 if symbol.attribute == ":binder" else 2 * self.oddity
        if self._strays() or (is_top and random.random() < miscount):
            operands = [*operands, self.term(self._some_sort(), 0)][: random.randint(0, len(operands) + 1)]
            whole = ("->", *rename(symbol.types, bound)) if symbol.operands else rename(symbol.result, bound)
            overloads = [((word, symbol.name, whole),) for word in ("as", "eo::as")]
            operator = random.choice(
                [operator, operator, ("_", *operator), ("_", *operator), random.choice(overloads)]
            )
        return (*operator, *operands) if operands else operator[-1]
