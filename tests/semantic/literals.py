"""Random literals, mostly from the edges of their sorts."""

from random import Random

from .sorts import STRING
from .terms import Term, bits, head, integer

_INTEGERS = (0, 0, 0, 1, 1, 1, -1, -1, 2, 2, 3, 4, -2, -3, 5, 7, 8, 10, 16, 48, 97, 196607, 196608)
_RATIONALS = ("0/1", "0/1", "1/1", "1/1", "-1/1", "2/1", "-2/1", "3/1", "1/2", "-1/2", "3/2", "-7/3")
_WORDS = ("", "", "", "a", "a", "b", "ab", "ba", "aa", "aba", "abc", "A", "0", "9", "07", "12", "-1")
_CHARACTERS = (*"aabbc019/:@AZ[`z{", r"\u{0}", r"\u{e9}", r"\u{2ffff}")


def literal(sort: Term, random: Random) -> Term | None:
    """None if the sort has no literals."""
    match sort:
        case "Bool":
            return random.choice(("true", "false"))
        case "Int":
            return str(random.choice(_INTEGERS))
        case "Real":
            return random.choice(_RATIONALS)
        case "RegLan":
            word: Term = ("str.to_re", string(random))
            return random.choice(
                ("re.none", "re.all", "re.allchar", ("re.*", "re.allchar"), word, word, word)
            )
        case ("BitVec", count) if (width := integer(count)) is not None and width >= 0:
            sign, power = 2**width // 2, 2 ** random.randrange(width + 1)
            edges = (0, 0, 1, -1, -1, sign, sign - 1, width, power, -power)
            return bits(random.choice(edges) if random.random() < 0.7 else random.getrandbits(width), width)
        case ("FiniteField", order):
            return ("ff.value", order, str(random.randrange(-1, 8)))
    if sort == STRING:
        return string(random) if random.random() < 0.98 else ("as", "seq.empty", sort)
    if head(sort) in ("Seq", "Set"):
        return ("as", "seq.empty" if head(sort) == "Seq" else "set.empty", sort)
    return None


def string(random: Random) -> str:
    if random.random() < 0.75:
        return f'"{random.choice(_WORDS)}"'
    return f'"{"".join(random.choices(_CHARACTERS, k=random.choice((1, 1, 2, 3))))}"'


def character(random: Random) -> str:
    return f'"{random.choice(_CHARACTERS)}"'
