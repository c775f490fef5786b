"""What the symbols outside SMT-LIB mean, in terms of others. `$0` is the first operand, and so on."""

import re

from .matches import match_definition
from .sorts import width
from .terms import Term, Terms, Unsupported, bits, head, integer, items, natural, number, parse, rename, show

_CHARACTER = re.compile(r'"([^"]|""|\\u\{\w+\})"')


def _table(texts: dict[str, str]) -> dict[str, Term]:
    return {name: parse(text) for name, text in texts.items()}


_DEFINITIONS = _table(
    {
        "@purify": "$0",
        "@div_by_zero": "(/ $0 0/1)",
        "@int_div_by_zero": "(div $0 0)",
        "@mod_by_zero": "(mod $0 0)",
        "div_total": "(ite (= $1 0) 0 (div $0 $1))",
        "mod_total": "(ite (= $1 0) $0 (mod $0 $1))",
        "divisible": "(= (mod_total $1 $0) 0)",
        "int.ispow2": "(and (> $0 0) (= $0 (int.pow2 (int.log2 $0))))",
        "bvultbv": "(ite (bvult $0 $1) #b1 #b0)",
        "bvsltbv": "(ite (bvslt $0 $1) #b1 #b0)",
        "bvcomp": "(ite (= $0 $1) #b1 #b0)",
        "bvite": "(ite (= $0 #b1) $1 $2)",
        "@bit": "(= (extract $0 $0 $1) #b1)",
        "str.update": """(ite (and (<= 0 $1) (< $1 (str.len $0)))
            (str.++ (str.substr $0 0 $1) (str.substr $2 0 (- (str.len $0) $1))
                    (str.substr $0 (+ $1 (str.len $2)) (str.len $0)))
            $0)""",
        "@strings_stoi_result": "(ite (= $1 0) 0 (str.to_int (str.substr $0 0 $1)))",
        "@strings_itos_result": "(@strings_stoi_result (str.from_int $0) $1)",
    }
)

# Each of these is some function that satisfies its axiom, in which `$` is the application itself.
# There always is one, so that assuming the axiom excludes no model of the other symbols.
CHOICES = _table(
    {
        "@array_deq_diff": "(or (= $0 $1) (not (= (select $0 $) (select $1 $))))",
        "@sets_deq_diff": "(or (= $0 $1) (xor (set.member $ $0) (set.member $ $1)))",
        "@strings_deq_diff": """(=> (and (not (= $0 $1)) (= (str.len $0) (str.len $1)))
            (and (<= 0 $) (< $ (str.len $0)) (not (= (str.at $0 $) (str.at $1 $)))))""",
        "@strings_stoi_non_digit": """(=> (and (not (= $0 "")) (= (str.to_int $0) -1))
            (and (<= 0 $) (< $ (str.len $0)) (not (str.is_digit (str.at $0 $)))))""",
    }
)

# There is one bit-vector of width 0, and it stands for the number 0.
_AT_WIDTH_ZERO = {
    **dict.fromkeys(("bvult", "bvugt", "bvslt", "bvsgt", "bvuaddo", "bvusubo", "bvumulo"), "false"),
    **dict.fromkeys(("bvule", "bvuge", "bvsle", "bvsge"), "true"),
    "ubv_to_int": "0",
}


def filled(template: Term, operands: Terms, whole: Term = "$") -> Term:
    return rename(template, {"$": whole} | {f"${index}": operand for index, operand in enumerate(operands)})


def definition(name: str, operands: Terms, sorts: Terms) -> Term | None:
    """An equal term that is nearer to SMT-LIB, if the operator is not there already."""
    if name in _DEFINITIONS:
        return filled(_DEFINITIONS[name], operands)
    if sorts and head(sorts[-1]) == "BitVec" and (meaning := _of_bit_vectors(name, operands, sorts)):
        return meaning
    match (name, *operands):
        case ("/" | "/_total", a, b) if sorts[0] == "Int":
            return (name, ("to_real", a), ("to_real", b))
        case ("to_real", a) if sorts[0] == "Real":
            return a
        case ("/_total", a, b):
            return ("ite", ("=", b, "0/1"), "0/1", ("/", a, b))
        case ("abs", a):
            return ("ite", ("<", a, ("-", a)), ("-", a), a)
        case ("^", a, b):
            exponent = number(b)
            if exponent is None or exponent.denominator != 1 or not 0 <= exponent <= 64:
                raise Unsupported("a power whose exponent is no small natural number")
            return ("*", "1" if sorts[0] == "Int" else "1/1", *[a] * int(exponent))
        case ("int.pow2", a) if (n := integer(a)) is not None and n < 4096:
            return str(2**n if n >= 0 else 0)
        case ("int.log2", a) if (n := integer(a)) is not None:
            return str(max(n, 1).bit_length() - 1)
        case ("@from_bools", *_):
            pairs = zip(operands[::-1], sorts[::-1], strict=True)
            return ("concat", *(("ite", bit, "#b1", "#b0") if sort == "Bool" else bit for bit, sort in pairs))
        case ("re.^", count, language):
            return ("re.loop", count, count, language)
        case ("re.loop", low, high, _) if natural(low) > natural(high):
            return "re.none"
        case ("str.in_re", text, ("re.range", low, high)):
            least, code, greatest = (("str.to_code", part) for part in (low, text, high))
            return ("and", ("<=", "0", least), ("<=", least, code), ("<=", code, greatest))
        case ("re.range", *ends):
            if not all(isinstance(end, str) and end[0] == '"' for end in ends):
                raise Unsupported("a range whose ends are no literals")
            return None if all(_CHARACTER.fullmatch(show(end)) for end in ends) else "re.none"
        case ("distinct", *_):
            unordered = [(a, b) for index, a in enumerate(operands) for b in operands[:index]]
            return ("and", "true", *(("not", ("=", a, b)) for a, b in unordered))
    return match_definition(name, operands)


def _of_bit_vectors(name: str, operands: Terms, sorts: Terms) -> Term | None:
    size, last = width(sorts[-1]), operands[-1]
    match name:
        case "@bvsize":
            return str(size)
        case "bvredand":
            return ("bvcomp", last, bits(-1, size))
        case "bvredor":
            return ("bvnot", ("bvcomp", last, bits(0, size)))
        case "zero_extend":
            return ("concat", bits(0, natural(operands[0])), last)
        case "concat" if any(width(sort) == 0 for sort in sorts):
            return ("concat", *(part for part, sort in zip(operands, sorts, strict=True) if width(sort)))
        case "sbv_to_int" if size > 0:
            sign = ("ite", ("@bit", str(size - 1), last), str(2**size), "0")
            return ("-", ("ubv_to_int", last), sign)
    return _AT_WIDTH_ZERO.get(name) if size == 0 else None


def opaque_axiom(name: str, indices: Terms) -> Term:
    """What is known of a constant that is named by closed terms. Some value always satisfies it."""
    match (name, *indices):
        case ("@quantifiers_skolemize", ("forall", ("@list", *variables), body) as formula, _):
            values = [(name, formula, str(index)) for index in range(len(variables))]
            return ("=>", ("lambda", ("@list", *variables), body, *values), formula)
        case ("@witness_string_length", _, length, _):
            return ("=>", (">=", length, "0"), ("=", ("str.len", (name, *indices)), length))
        case ("@re_unfold_pos_component", text, language, _):
            factors = items(language)[1:] if head(language) == "re.++" else (language,)
            parts = [(name, text, language, str(index)) for index in range(len(factors))]
            matches = [("str.in_re", part, factor) for part, factor in zip(parts, factors, strict=True)]
            return ("=>", ("str.in_re", text, language), ("and", ("=", text, ("str.++", *parts)), *matches))
    return "true"
