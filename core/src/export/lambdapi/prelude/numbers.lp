// Integers in two's complement, lowest bit first. Each integer has one form, and a function
// returns only when all the bits of its result are computed.

constant symbol Answer : TYPE;
constant symbol yes : Answer;
constant symbol no : Answer;

symbol either : Answer → Answer → Answer;
rule either yes _ ↪ yes
with either no $b ↪ $b;

constant symbol Z : TYPE;
constant symbol zero : Z;
constant symbol minus_one : Z;
constant symbol O : Z → Z; // 2z, where z is not 0
constant symbol I : Z → Z; // 2z + 1, where z is not -1

symbol if_Z : Answer → Z → Z → Z;
rule if_Z yes $a _ ↪ $a
with if_Z no _ $b ↪ $b;

// 2z and 2z + 1, for any z.
symbol even : Z → Z;
rule even zero ↪ zero
with even minus_one ↪ O minus_one
with even (O $z) ↪ O (O $z)
with even (I $z) ↪ O (I $z);

symbol odd : Z → Z;
rule odd zero ↪ I zero
with odd minus_one ↪ minus_one
with odd (O $z) ↪ I (O $z)
with odd (I $z) ↪ I (I $z);

symbol is_negative : Z → Answer;
rule is_negative zero ↪ no
with is_negative minus_one ↪ yes
with is_negative (O $z) ↪ is_negative $z
with is_negative (I $z) ↪ is_negative $z;

symbol next : Z → Z;
rule next zero ↪ I zero
with next minus_one ↪ zero
with next (O $z) ↪ odd $z
with next (I $z) ↪ even (next $z);

symbol previous : Z → Z;
rule previous zero ↪ minus_one
with previous minus_one ↪ O minus_one
with previous (O $z) ↪ odd (previous $z)
with previous (I $z) ↪ even $z;

// -z - 1
symbol complement : Z → Z;
rule complement zero ↪ minus_one
with complement minus_one ↪ zero
with complement (O $z) ↪ odd (complement $z)
with complement (I $z) ↪ even (complement $z);

symbol opposite : Z → Z;
rule opposite $z ↪ next (complement $z);

symbol magnitude : Z → Z;
rule magnitude $z ↪ if_Z (is_negative $z) (opposite $z) $z;

sequential symbol sum : Z → Z → Z;
rule sum zero $y ↪ $y
with sum $x zero ↪ $x
with sum minus_one $y ↪ previous $y
with sum $x minus_one ↪ previous $x
with sum (O $x) (O $y) ↪ even (sum $x $y)
with sum (O $x) (I $y) ↪ odd (sum $x $y)
with sum (I $x) (O $y) ↪ odd (sum $x $y)
with sum (I $x) (I $y) ↪ even (next (sum $x $y));

symbol difference : Z → Z → Z;
rule difference $x $y ↪ sum $x (opposite $y);

symbol is_less : Z → Z → Answer;
rule is_less $x $y ↪ is_negative (difference $x $y);

sequential symbol product : Z → Z → Z;
rule product zero _ ↪ zero
with product $x (I zero) ↪ $x
with product minus_one $y ↪ opposite $y
with product (O $x) $y ↪ even (product $x $y)
with product (I $x) $y ↪ sum $y (even (product $x $y));

// The exponent is not negative.
symbol power : Z → Z → Z;
symbol square : Z → Z;
rule square $x ↪ product $x $x;
rule power _ zero ↪ I zero
with power $x (O $n) ↪ square (power $x $n)
with power $x (I $n) ↪ product $x (square (power $x $n));

// Long division by a positive d. The remainder is from 0 to d - 1.
constant symbol Division : TYPE;
constant symbol division : Z → Z → Division;

symbol quotient : Division → Z;
rule quotient (division $q _) ↪ $q;

symbol remainder : Division → Z;
rule remainder (division _ $r) ↪ $r;

// Appends a bit to the quotient q: 1 unless the remainder r is below d.
symbol append_bit : Answer → Z → Z → Z → Division;
rule append_bit yes $q $r _ ↪ division (even $q) $r
with append_bit no $q $r $d ↪ division (odd $q) (difference $r $d);

symbol reduce : Z → Z → Z → Division;
rule reduce $q $r $d ↪ append_bit (is_less $r $d) $q $r $d;

symbol bring_down : (Z → Z) → Division → Z → Division;
rule bring_down $bit (division $q $r) $d ↪ reduce $q ($bit $r) $d;

sequential symbol divide : Z → Z → Division;
rule divide $x (I zero) ↪ division $x zero
with divide zero _ ↪ division zero zero
with divide minus_one $d ↪ division minus_one (previous $d)
with divide (O $x) $d ↪ bring_down even (divide $x $d) $d
with divide (I $x) $d ↪ bring_down odd (divide $x $d) $d;

// x with the sign of y multiplied in.
symbol signed : Z → Z → Z;
rule signed $x $y ↪ if_Z (is_negative $y) (opposite $x) $x;

// Neither argument is negative.
sequential symbol gcd : Z → Z → Z;
rule gcd zero $y ↪ $y
with gcd $x zero ↪ $x
with gcd _ (I zero) ↪ I zero
with gcd (O $x) (O $y) ↪ even (gcd $x $y)
with gcd (O $x) (I $y) ↪ gcd $x (I $y)
with gcd (I $x) (O $y) ↪ gcd (I $x) $y
with gcd (I $x) (I $y) ↪ gcd (magnitude (difference $x $y)) (odd (if_Z (is_less $x $y) $x $y));

// The greatest m with b^m <= x, or 0 if there is none.
symbol logarithm : Z → Z → Z;
rule logarithm $b $x ↪
  if_Z (either (is_less $b (O (I zero))) (is_less $x $b))
    zero
    (next (logarithm $b (quotient (divide $x $b))));

// Whether z is from 0 to 2^32 - 1, as an exponent or a count must be.
symbol fits : Z → Z → Answer;
rule fits zero _ ↪ yes
with fits minus_one _ ↪ no
with fits (O $z) (O $room) ↪ fits $z $room
with fits (I $z) (O $room) ↪ fits $z $room
with fits (O _) (I _) ↪ no
with fits (I _) (I _) ↪ no;

symbol is_word : Z → Answer;
rule is_word $z ↪ fits $z (power (O (I zero)) (O (O (O (O (O (I zero)))))));
