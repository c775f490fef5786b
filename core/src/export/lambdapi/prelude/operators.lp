// The `eo::` operators on terms in general, on Booleans and on numbers.
//
// A `sequential` symbol takes its first rule that matches. That is Eunoia's meaning on closed terms
// only: to a bound variable, a later rule applies even if an earlier one would to its instances.

require open eunoia.prelude.numbers eunoia.prelude.terms;

symbol if : Answer → Result → Result → Result;
rule if yes $a _ ↪ $a
with if no _ $b ↪ $b;

symbol truth : Answer → Result;
rule truth yes ↪ ok true
with truth no ↪ ok false;

sequential symbol same : Term → Term → Answer;
rule same $x $x ↪ yes
with same _ _ ↪ no;

sequential symbol eo_ite : Result → Result → Result → Result;
rule eo_ite (ok true) $a _ ↪ $a
with eo_ite (ok false) _ $b ↪ $b
with eo_ite $c _ _ ↪ after $c stuck;

sequential symbol eo_requires : Result → Result → Result → Result;
rule eo_requires (ok $x) (ok $x) $r ↪ $r
with eo_requires $a $b _ ↪ after $a (after $b stuck);

sequential symbol eo_eq : Result → Result → Result;
rule eo_eq (ok $x) (ok $y) ↪ truth (same $x $y)
with eo_eq $a $b ↪ after $a (after $b stuck);

// The tests that give false, and are not stuck, on a stuck argument.

symbol eo_is_ok : Result → Result;
rule eo_is_ok (ok _) ↪ ok true
with eo_is_ok stuck ↪ ok false;

symbol eo_is_eq : Result → Result → Result;
rule eo_is_eq $a $b ↪ eo_is_ok (eo_requires $a $b $a);

symbol is_not : Result → Result;
rule is_not $a ↪ eo_is_ok (after $a stuck);

sequential symbol eo_is_z : Result → Result;
rule eo_is_z (ok (numeral _)) ↪ ok true
with eo_is_z $a ↪ is_not $a;

sequential symbol eo_is_q : Result → Result;
rule eo_is_q (ok (rational _ _)) ↪ ok true
with eo_is_q $a ↪ is_not $a;

sequential symbol eo_is_str : Result → Result;
rule eo_is_str (ok (string _)) ↪ ok true
with eo_is_str $a ↪ is_not $a;

sequential symbol eo_is_bool : Result → Result;
rule eo_is_bool (ok true) ↪ ok true
with eo_is_bool (ok false) ↪ ok true
with eo_is_bool $a ↪ is_not $a;

sequential symbol eo_is_var : Result → Result;
rule eo_is_var (ok (variable _ _)) ↪ ok true
with eo_is_var $a ↪ is_not $a;

// No term of a package is a bit-vector literal, a datatype or a constructor.
symbol eo_is_bin (a : Result) ≔ is_not a;
symbol eo_dt_constructors (a : Result) ≔ after a stuck;
symbol eo_dt_selectors (a : Result) ≔ after a stuck;

symbol ground_type : Typing → Result;
rule ground_type (Has $T) ↪ ok $T
with ground_type Generic ↪ stuck
with ground_type Untyped ↪ stuck;

symbol eo_typeof : Result → Result;
rule eo_typeof (ok $t) ↪ ground_type (typing $t)
with eo_typeof stuck ↪ stuck;

sequential symbol eo_nameof : Result → Result;
rule eo_nameof (ok (variable $name _)) ↪ ok $name
with eo_nameof $a ↪ after $a stuck;

// A total order on terms: by the rank of the top, then by the parts. If the signature compares
// terms, each constant gets a rank above those here.
symbol rank : Term → Z;
rule rank (app _ _ _) ↪ zero
with rank (indexed _ _ _) ↪ I zero
with rank (arrow _ _) ↪ O (I zero)
with rank (variable _ _) ↪ I (I zero)
with rank (numeral _) ↪ O (O (I zero))
with rank (rational _ _) ↪ I (O (I zero))
with rank (string _) ↪ O (I (I zero))
with rank Type ↪ minus_one
with rank Bool ↪ O minus_one
with rank true ↪ I (O minus_one)
with rank false ↪ O (O minus_one);

sequential symbol precedes : Term → Term → Answer;
sequential symbol pair_precedes : Term → Term → Term → Term → Answer;
rule pair_precedes $f $a $f $b ↪ precedes $a $b
with pair_precedes $f _ $g _ ↪ precedes $f $g;
rule precedes (app $f $a _) (app $g $b _) ↪ pair_precedes $f $a $g $b
with precedes (indexed $f $a _) (indexed $g $b _) ↪ pair_precedes $f $a $g $b
with precedes (arrow $A $B) (arrow $C $D) ↪ pair_precedes $A $B $C $D
with precedes (variable $x $T) (variable $y $U) ↪ pair_precedes $x $T $y $U
with precedes (numeral $x) (numeral $y) ↪ is_less $x $y
with precedes (rational $a $b) (rational $c $d) ↪ is_less (product $a $d) (product $c $b)
with precedes (string $x) (string $y) ↪ is_less $x $y
with precedes $x $y ↪ is_less (rank $x) (rank $y);

sequential symbol eo_cmp : Result → Result → Result;
rule eo_cmp (ok $x) (ok $y) ↪ truth (precedes $y $x)
with eo_cmp $a $b ↪ after $a (after $b stuck);

// Booleans. Both arguments are evaluated, and both must be Booleans.

symbol eo_not : Result → Result;
rule eo_not $a ↪ eo_ite $a (ok false) (ok true);

symbol eo_and : Result → Result → Result;
rule eo_and $a $b ↪ eo_ite $b (eo_ite $a (ok true) (ok false)) (eo_ite $a (ok false) (ok false));

symbol eo_or : Result → Result → Result;
rule eo_or $a $b ↪ eo_ite $b (eo_ite $a (ok true) (ok true)) (eo_ite $a (ok true) (ok false));

symbol eo_xor : Result → Result → Result;
rule eo_xor $a $b ↪ eo_ite $b (eo_ite $a (ok false) (ok true)) (eo_ite $a (ok true) (ok false));

// Numbers.

// The result, once z is computed.
symbol computed : Z → Result → Result;
rule computed zero $r ↪ $r
with computed minus_one $r ↪ $r
with computed (O _) $r ↪ $r
with computed (I _) $r ↪ $r;

symbol integer : Z → Result;
rule integer $z ↪ computed $z (ok (numeral $z));

// n / d, which is in lowest terms.
symbol ratio : Z → Z → Result;
rule ratio $n $d ↪ computed $n (computed $d (ok (rational $n $d)));

symbol cancel : Z → Z → Z → Result;
rule cancel $n $d $g ↪ ratio (quotient (divide $n $g)) (quotient (divide $d $g));

// n / d, for any integers.
sequential symbol fraction : Z → Z → Result;
rule fraction _ zero ↪ stuck
with fraction $n (I zero) ↪ ratio $n (I zero)
with fraction $n $d ↪ cancel (signed $n $d) (magnitude $d) (gcd (magnitude $n) (magnitude $d));

sequential symbol eo_add : Result → Result → Result;
rule eo_add (ok (numeral $x)) (ok (numeral $y)) ↪ integer (sum $x $y)
with eo_add (ok (rational $a $b)) (ok (rational $c $d)) ↪
  fraction (sum (product $a $d) (product $c $b)) (product $b $d)
with eo_add $a $b ↪ after $a (after $b stuck);

sequential symbol eo_mul : Result → Result → Result;
rule eo_mul (ok (numeral $x)) (ok (numeral $y)) ↪ integer (product $x $y)
with eo_mul (ok (rational $a $b)) (ok (rational $c $d)) ↪ fraction (product $a $c) (product $b $d)
with eo_mul $a $b ↪ after $a (after $b stuck);

sequential symbol eo_neg : Result → Result;
rule eo_neg (ok (numeral $x)) ↪ integer (opposite $x)
with eo_neg (ok (rational $n $d)) ↪ ratio (opposite $n) $d
with eo_neg $a ↪ after $a stuck;

sequential symbol eo_qdiv : Result → Result → Result;
rule eo_qdiv (ok (numeral $x)) (ok (numeral $y)) ↪ fraction $x $y
with eo_qdiv (ok (rational $a $b)) (ok (rational $c $d)) ↪ fraction (product $a $d) (product $b $c)
with eo_qdiv $a $b ↪ after $a (after $b stuck);

// Division is Euclidean.
sequential symbol eo_zdiv : Result → Result → Result;
rule eo_zdiv (ok (numeral _)) (ok (numeral zero)) ↪ stuck
with eo_zdiv (ok (numeral $x)) (ok (numeral $y)) ↪ integer (signed (quotient (divide $x (magnitude $y))) $y)
with eo_zdiv $a $b ↪ after $a (after $b stuck);

sequential symbol eo_zmod : Result → Result → Result;
rule eo_zmod (ok (numeral _)) (ok (numeral zero)) ↪ stuck
with eo_zmod (ok (numeral $x)) (ok (numeral $y)) ↪ integer (remainder (divide $x (magnitude $y)))
with eo_zmod $a $b ↪ after $a (after $b stuck);

sequential symbol eo_pow : Result → Result → Result;
rule eo_pow (ok (numeral $x)) (ok (numeral $e)) ↪ if (is_word $e) (integer (power $x $e)) stuck
with eo_pow (ok (rational $n $d)) (ok (numeral $e)) ↪
  if (is_word $e) (ratio (power $n $e) (power $d $e)) stuck
with eo_pow $a $b ↪ after $a (after $b stuck);

sequential symbol eo_log : Result → Result → Result;
rule eo_log (ok (numeral $b)) (ok (numeral $x)) ↪ integer (logarithm $b $x)
with eo_log (ok (numeral $b)) (ok (rational $n $d)) ↪ integer (logarithm $b (quotient (divide $n $d)))
with eo_log $a $b ↪ after $a (after $b stuck);

sequential symbol eo_is_neg : Result → Result;
rule eo_is_neg (ok (numeral $x)) ↪ truth (is_negative $x)
with eo_is_neg (ok (rational $n _)) ↪ truth (is_negative $n)
with eo_is_neg $a ↪ after $a stuck;

sequential symbol eo_gt : Result → Result → Result;
rule eo_gt (ok (numeral $x)) (ok (numeral $y)) ↪ truth (is_less $y $x)
with eo_gt (ok (rational $a $b)) (ok (rational $c $d)) ↪ truth (is_less (product $c $b) (product $a $d))
with eo_gt $a $b ↪ after $a (after $b stuck);

sequential symbol eo_to_z : Result → Result;
rule eo_to_z (ok (numeral $x)) ↪ ok (numeral $x)
with eo_to_z (ok (rational $n $d)) ↪ integer (quotient (divide $n $d))
with eo_to_z (ok (string $s)) ↪ if (is_negative $s) stuck (ok (numeral $s))
with eo_to_z $a ↪ after $a stuck;

sequential symbol eo_to_q : Result → Result;
rule eo_to_q (ok (numeral $x)) ↪ ok (rational $x (I zero))
with eo_to_q (ok (rational $n $d)) ↪ ok (rational $n $d)
with eo_to_q $a ↪ after $a stuck;
