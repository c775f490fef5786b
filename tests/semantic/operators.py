"""The operators of the theories and their ranks, stated here and not read from the signature under test."""

from .sorts import Rank, canonical
from .terms import Term, parse_all, rename

# Each line has names, then the domain, then the result. `...` repeats the sort before it.
_TABLE = """
true false : Bool
not : Bool Bool
and or : Bool ... Bool
=> xor : Bool Bool Bool
= : T T Bool
distinct : T ... Bool
ite : Bool T T T
@purify : T T

+ * : N ... N
- ^ : N N N
abs : N N
< <= > >= : N N Bool
/ /_total : N N Real
div mod div_total mod_total : Int Int Int
divisible : Int Int Bool
to_real : N Real
to_int : Real Int
is_int : Real Bool
@div_by_zero : Real Real
@int_div_by_zero @mod_by_zero int.pow2 int.log2 : Int Int
int.ispow2 : Int Bool
real.pi : Real
exp sin cos tan sec csc cot sqrt arcsin arccos arctan arcsec arccsc arccot : Real Real

select : (Array T U) T U
store : (Array T U) T U (Array T U)
@array_deq_diff : (Array T U) (Array T U) T

bvnot bvneg : B B
bvand bvor bvxor bvadd bvmul : B ... B
bvnand bvnor bvxnor bvsub bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr : B B B
bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge : B B Bool
bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo : B B Bool
bvnego : B Bool
bvcomp bvultbv bvsltbv : B B (BitVec 1)
bvredand bvredor : B (BitVec 1)
bvite : (BitVec 1) B B B
rotate_left rotate_right : Int B B
@bit : Int B Bool
@bvsize ubv_to_int sbv_to_int : B Int

seq.unit : T S
seq.nth : S Int T
str.++ : S ... S
str.len : S Int
str.rev : S S
str.at : S Int S
str.substr : S Int Int S
str.update : S Int S S
str.contains str.prefixof str.suffixof : S S Bool
str.indexof : S S Int Int
str.replace str.replace_all : S S S S
str.< str.<= : String String Bool
str.is_digit : String Bool
str.to_code str.to_int @strings_stoi_non_digit : String Int
str.from_code str.from_int : Int String
str.to_lower str.to_upper : String String
@strings_deq_diff @strings_num_occur : S S Int
@strings_occur_index : S S Int Int
@strings_replace_all_result : S S S Int S
@strings_stoi_result : String Int Int
@strings_itos_result : Int Int Int

re.none re.all re.allchar : RegLan
str.to_re : String RegLan
re.range : String String RegLan
re.++ re.union re.inter : RegLan ... RegLan
re.diff : RegLan RegLan RegLan
re.comp re.opt re.* re.+ : RegLan RegLan
re.^ : Int RegLan RegLan
re.loop : Int Int RegLan RegLan
str.in_re : String RegLan Bool
str.indexof_re : String RegLan Int Int
str.replace_re str.replace_re_all : String RegLan String String
@strings_num_occur_re : String RegLan Int
@strings_occur_index_re : String RegLan Int Int
@strings_replace_re_all_result : String RegLan String Int String
@re_unfold_pos_component : String RegLan Int String

set.singleton : T (Set T)
set.union set.inter set.minus : (Set T) (Set T) (Set T)
set.insert : T (Set T) (Set T)
set.member : T (Set T) Bool
set.subset : (Set T) (Set T) Bool
set.is_empty set.is_singleton : (Set T) Bool
set.choose : (Set T) T
set.card : (Set T) Int
set.filter : (-> T Bool) (Set T) (Set T)
@sets_deq_diff : (Set T) (Set T) T

ff.add ff.mul : F ... F
ff.neg : F F
"""
_SHORTHANDS: dict[str, Term] = {
    "T": "?T",
    "U": "?U",
    "N": "?N",
    "B": ("BitVec", "?width"),
    "S": ("Seq", "?T"),
    "F": ("FiniteField", "?order"),
}


def _ranks() -> dict[str, Rank]:
    ranks: dict[str, Rank] = {}
    for line in filter(None, _TABLE.splitlines()):
        names, text = line.split(" : ")
        *domain, result = (canonical(rename(s, _SHORTHANDS)) for s in parse_all(text) if s != "...")
        ranks |= dict.fromkeys(names.split(), Rank(tuple(domain), result, "..." in text))
    return ranks


RANKS = _ranks()

# The operators whose sorts depend on numerals or on how many operands there are.
RESIZING = ("concat", "extract", "repeat", "zero_extend", "sign_extend", "int_to_bv", "@from_bools")

# Those that are lists underneath, so that a `:list` parameter can stand for some of their operands.
VARIADIC = {"@list", "concat", "@from_bools", "tuple"} | {name for name in RANKS if RANKS[name].is_variadic}

# How many leading operands must be numerals.
INDICES = {"extract": 2, "re.loop": 2} | dict.fromkeys(
    ("repeat", "zero_extend", "sign_extend", "rotate_left", "rotate_right", "int_to_bv", "@bit", "re.^"), 1
)
