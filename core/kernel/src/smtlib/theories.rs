//! The theories of SMT-LIB and of cvc5: which a logic has, and which names each brings.
//!
//! This fixes only the names. The signature says what they are, and must give them their standard meaning.

/// A set of theories.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Theories(u16);

const CORE: u16 = 1;
const INTS: u16 = 1 << 1;
const REALS: u16 = 1 << 2;
/// What converts between integers and reals.
const MIXED: u16 = 1 << 3;
const TRANSCENDENTALS: u16 = 1 << 4;
const ARRAYS: u16 = 1 << 5;
const BITS: u16 = 1 << 6;
/// What converts between integers and bit-vectors.
const BITS_AND_INTS: u16 = 1 << 7;
const FLOATS: u16 = 1 << 8;
const FIELDS: u16 = 1 << 9;
const DATATYPES: u16 = 1 << 10;
const STRINGS: u16 = 1 << 11;
const SETS: u16 = 1 << 12;
const BAGS: u16 = 1 << 13;
const HEAPS: u16 = 1 << 14;
const CARDINALITIES: u16 = 1 << 15;

/// The parts of a logic's name. Of two that begin alike, the longer comes first.
const PARTS: [(&str, u16); 20] = [
    ("AX", ARRAYS),
    ("A", ARRAYS),
    ("UF", CORE),
    ("C", CARDINALITIES),
    ("BV", BITS),
    ("FF", FIELDS),
    ("FP", FLOATS | BITS),
    ("FS", SETS),
    ("DT", DATATYPES),
    ("S", STRINGS),
    ("IDL", INTS),
    ("LIA", INTS),
    ("NIA", INTS),
    ("RDL", REALS),
    ("LRA", REALS),
    ("NRAT", REALS | TRANSCENDENTALS),
    ("NRA", REALS),
    ("LIRA", INTS | REALS | MIXED),
    ("NIRAT", INTS | REALS | MIXED | TRANSCENDENTALS),
    ("NIRA", INTS | REALS | MIXED),
];

impl Theories {
    pub const ALL: Self = Self(u16::MAX);

    /// Those of a logic such as `QF_AUFLIA`, if that is one.
    pub fn of(logic: &str) -> Option<Self> {
        let logic = logic.strip_prefix("HO_").unwrap_or(logic);
        let logic = logic.strip_prefix("QF_").unwrap_or(logic);
        let (mut rest, mut theories) = match (logic, logic.strip_prefix("SEP_")) {
            ("ALL" | "HORN", _) => return Some(Self::ALL),
            ("SAT", _) => return Some(Self(CORE)),
            (_, Some(rest)) => (rest, HEAPS),
            _ => (logic, 0),
        };
        while !rest.is_empty() {
            let (after, added) =
                PARTS.iter().find_map(|&(part, added)| Some((rest.strip_prefix(part)?, added)))?;
            let is_second_arithmetic = theories & (INTS | REALS) != 0 && added & (INTS | REALS) != 0;
            if is_second_arithmetic {
                return None;
            }
            (rest, theories) = (after, theories | added);
        }
        let converts = theories & BITS != 0 && theories & INTS != 0;
        Some(Self(CORE | theories | if converts { BITS_AND_INTS } else { 0 }))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_core(self) -> bool {
        self.0 == CORE
    }

    pub fn has_bit_vectors(self) -> bool {
        self.0 & BITS != 0
    }

    /// Whether a numeral is a `Real`.
    pub fn has_only_reals(self) -> bool {
        self.0 & (INTS | REALS) == REALS
    }
}

/// Names, after the theories that each have them.
type Table = &'static [(u16, &'static str)];

pub(super) fn names(table: Table) -> impl Iterator<Item = (&'static str, Theories)> {
    table.iter().flat_map(|&(theories, names)| names.split(' ').map(move |name| (name, Theories(theories))))
}

pub(super) const SORTS: Table = &[
    (CORE, "Bool -> Tuple Nullable Relation Table"),
    (INTS | STRINGS, "Int"),
    (REALS | FLOATS, "Real"),
    (ARRAYS, "Array"),
    (FLOATS, "RoundingMode Float16 Float32 Float64 Float128"),
    (DATATYPES, "UnitTuple"),
    (STRINGS, "String RegLan Seq"),
    (SETS, "Set"),
    (BAGS, "Bag"),
];

pub(super) const FUNCTIONS: Table = &[
    (CORE, "true false not => and or xor = distinct ite"),
    (INTS | REALS, "+ - * < <= > >= abs ^ piand int.pow2 int.log2"),
    (INTS, "div mod div_total mod_total"),
    (REALS, "/ /_total"),
    (MIXED, "to_int to_real is_int"),
    (TRANSCENDENTALS, "real.pi sqrt exp sin cos tan csc sec cot arcsin arccos arctan arccsc arcsec arccot"),
    (ARRAYS, "select store const eqrange"),
    (
        BITS,
        "concat bvnot bvand bvor bvxor bvnand bvnor bvxnor bvneg bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem \
         bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvcomp bvredand bvredor bvite \
         bvnego bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo",
    ),
    (BITS_AND_INTS, "ubv_to_int sbv_to_int bv2nat"),
    (
        FLOATS,
        "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive \
         roundTowardNegative roundTowardZero fp fp.abs fp.neg fp.add fp.sub fp.mul fp.div fp.fma fp.sqrt fp.rem \
         fp.roundToIntegral fp.min fp.max fp.eq fp.lt fp.leq fp.gt fp.geq fp.isNormal fp.isSubnormal fp.isZero \
         fp.isInfinite fp.isNaN fp.isNegative fp.isPositive fp.to_real",
    ),
    (FIELDS, "ff.add ff.mul ff.neg ff.bitsum"),
    (
        DATATYPES,
        "tuple tuple.unit tuple.project nullable.null nullable.some nullable.val nullable.lift nullable.is_null \
         nullable.is_some",
    ),
    (
        STRINGS,
        "str.++ str.len str.< str.<= str.at str.substr str.prefixof str.suffixof str.contains str.indexof \
         str.replace str.replace_all str.replace_re str.replace_re_all str.is_digit str.to_code str.from_code \
         str.to_int str.from_int str.to_re str.in_re str.indexof_re str.update str.rev str.to_lower str.to_upper \
         re.none re.all re.allchar re.++ re.union re.inter re.diff re.comp re.opt re.* re.+ re.range \
         seq.empty seq.unit seq.nth seq.++ seq.len seq.at seq.extract seq.update seq.prefixof seq.suffixof \
         seq.contains seq.indexof seq.replace seq.replace_all seq.rev",
    ),
    (
        SETS,
        "set.empty set.universe set.singleton set.insert set.union set.inter set.minus set.complement set.member \
         set.subset set.is_empty set.is_singleton set.card set.choose set.map set.filter set.all set.some \
         set.fold set.comprehension rel.transpose rel.product rel.join rel.tclosure rel.iden rel.join_image \
         rel.project rel.table_join rel.aggr rel.group",
    ),
    (
        BAGS,
        "bag.empty bag bag.union_max bag.union_disjoint bag.inter_min bag.difference_subtract \
         bag.difference_remove bag.setof bag.member bag.subbag bag.count bag.card bag.choose bag.map bag.filter \
         bag.all bag.some bag.fold bag.partition table.product table.project table.join table.aggr table.group",
    ),
    (HEAPS, "sep.emp sep.nil pto sep wand"),
];

/// What can follow `_`, besides `bv` and digits.
pub(super) const INDEXED: Table = &[
    (INTS | REALS, "divisible iand"),
    (BITS, "extract repeat zero_extend sign_extend rotate_left rotate_right"),
    (BITS_AND_INTS, "int_to_bv int2bv"),
    (
        FLOATS,
        "+zero -zero +oo -oo NaN to_fp to_fp_unsigned to_fp_bv to_fp_fp to_fp_real to_fp_signed fp.to_ubv fp.to_sbv",
    ),
    (CORE, "is update"),
    (DATATYPES, "tuple.select tuple.update tuple.project nullable.lift"),
    (STRINGS, "char re.^ re.loop"),
    (SETS, "rel.project rel.table_join rel.aggr rel.group"),
    (BAGS, "table.project table.join table.aggr table.group"),
    (CARDINALITIES, "fmf.card"),
];

/// The name under which a signature has a symbol that has several.
pub(super) fn main_name(name: &str) -> &str {
    match name {
        "bv2nat" => "ubv_to_int",
        "int2bv" => "int_to_bv",
        "to_fp_fp" | "to_fp_real" | "to_fp_signed" => "to_fp",
        "RNE" => "roundNearestTiesToEven",
        "RNA" => "roundNearestTiesToAway",
        "RTP" => "roundTowardPositive",
        "RTN" => "roundTowardNegative",
        "RTZ" => "roundTowardZero",
        other => other,
    }
}
