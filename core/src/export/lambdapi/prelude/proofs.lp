// Proofs, and what a step must meet besides its rule. No rewrite rule looks at a proof.

require open eunoia.prelude.numbers eunoia.prelude.terms eunoia.prelude.operators eunoia.prelude.lists;

// A rule derives what its conclusion evaluates to. If that is stuck, it proves no formula.
constant symbol Derived : Result → TYPE;
symbol Proof (F : Term) : TYPE ≔ Derived (ok F);

// Assumptions, premises and conclusions are formulas, and arguments are well typed.
symbol formula : Result → Result;
rule formula $F ↪ eo_requires (eo_typeof $F) (ok Bool) $F;

symbol if_typed : Typing → Term → Result;
rule if_typed (Has _) $t ↪ ok $t
with if_typed Generic $t ↪ ok $t
with if_typed Untyped _ ↪ stuck;

symbol argument : Term → Result;
rule argument $t ↪ if_typed (typing $t) $t;

// A rule with `:premise-list` takes a proof of each of any number of formulas.
symbol Given : Terms → Result → TYPE;
rule Given nil $r ↪ Derived $r
with Given (cons $F $Fs) $r ↪ Proof $F → Given $Fs $r;

// The same for a rule that also discharges the assumption A.
symbol GivenUnder : Term → Terms → Result → TYPE;
rule GivenUnder _ nil $r ↪ Derived $r
with GivenUnder $A (cons $F $Fs) $r ↪ (Proof $A → Proof $F) → GivenUnder $A $Fs $r;

// Those formulas as one list of the operator f.
symbol joined : Term → Terms → Result;
rule joined $f nil ↪ for_element_type (terminator $f) stuck
with joined $f (cons $F $Fs) ↪ prepend $f (cons $F $Fs) (nil_for $f $F);

// Eigenvariables.

// The operator of the list of variables, if the term is a binder. The signature gives the rules.
sequential symbol binder : Term → Result;

sequential symbol is_listed : Term → Result → Term → Answer;
rule is_listed $x (ok $f) (app (app $f $y _) $rest _) ↪ either (same $x $y) (is_listed $x (ok $f) $rest)
with is_listed _ _ _ ↪ no;

symbol unless : Answer → Answer → Answer;
rule unless yes _ ↪ no
with unless no $a ↪ $a;

symbol is_free : Term → Term → Answer;
sequential symbol is_free_below : Term → Term → Answer;
rule is_free $x $t ↪ either (same $x $t) (is_free_below $x $t);
rule is_free_below $x (app (app $B $xs _) $body _) ↪
  unless (is_listed $x (binder $B) $xs) (either (is_free $x $B) (either (is_free $x $xs) (is_free $x $body)))
with is_free_below $x (app $f $a _) ↪ either (is_free $x $f) (is_free $x $a)
with is_free_below $x (indexed $f $a _) ↪ either (is_free $x $f) (is_free $x $a)
with is_free_below $x (arrow $A $B) ↪ either (is_free $x $A) (is_free $x $B)
with is_free_below $x (variable $name $T) ↪ either (is_free $x $name) (is_free $x $T)
with is_free_below _ _ ↪ no;

symbol is_free_in_any : Term → Terms → Answer;
rule is_free_in_any _ nil ↪ no
with is_free_in_any $x (cons $A $As) ↪ either (is_free $x $A) (is_free_in_any $x $As);

symbol avoiding : Terms → Result → Use;
rule avoiding _ $r _ _ nil ↪ $r
with avoiding $As $r $f $e (cons $x $xs) ↪ if (is_free_in_any $x $As) stuck (avoiding $As $r $f $e $xs);

// The result r, if no member of the list xs, whose operator is f, is free in the assumptions As.
symbol generalising : Terms → Term → Result → Result → Result;
rule generalising $As $f $xs $r ↪ if (is_empty $As) $r (with_list (avoiding $As $r) (ok $f) $xs);
