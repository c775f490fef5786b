// The terms of Eunoia, their types, and the results of evaluation.
//
// No symbol with rewrite rules gives a `Term`, so a closed one is a value. What computes gives a `Result`.

require open eunoia.prelude.numbers;

constant symbol Term : TYPE;

constant symbol Terms : TYPE;
constant symbol nil : Terms;
constant symbol cons : Term → Terms → Terms;

constant symbol Result : TYPE;
constant symbol ok : Term → Result;
constant symbol stuck : Result;

// A generic term, such as `=` without its arguments, has a type with parameters.
constant symbol Typing : TYPE;
constant symbol Has : Term → Typing;
constant symbol Generic : Typing;
constant symbol Untyped : Typing;

// The signature and the declarations add a rule for each constant.
symbol typing : Term → Typing;
symbol application : Term → Term → Typing;

// An application carries its typing, so that a shared subterm is typed only once. The note cannot
// lie: Lambdapi accepts `app f a (has T)` only if `application f a` computes to `Has T`.
constant symbol Note : Typing → TYPE;
constant symbol has (T : Term) : Note (Has T);
constant symbol generic : Note Generic;
constant symbol untyped : Note Untyped;

constant symbol app (f a : Term) : Note (application f a) → Term;
// An application to an opaque argument.
constant symbol indexed (f a : Term) : Note (application f a) → Term;
constant symbol arrow : Term → Term → Term;
// A name and a type.
constant symbol variable : Term → Term → Term;
constant symbol numeral : Z → Term;
// In lowest terms, with a positive denominator.
constant symbol rational : Z → Z → Term;
// A string of one character has its code. Every other has a negative number of its own.
constant symbol string : Z → Term;
constant symbol Type : Term;
constant symbol Bool : Term;
constant symbol true : Term;
constant symbol false : Term;

// Building terms. Each of these is stuck if an argument is.

// The second result, once the first is known to be a value.
symbol after : Result → Result → Result;
rule after (ok _) $r ↪ $r
with after stuck _ ↪ stuck;

symbol note (t : Typing) : Note t;
rule note (Has $T) ↪ has $T
with note Generic ↪ generic
with note Untyped ↪ untyped;

// The result, once the note is computed.
symbol noted (t : Typing) : Note t → Result → Result;
rule noted _ (has _) $r ↪ $r
with noted _ generic $r ↪ $r
with noted _ untyped $r ↪ $r;

symbol make_app (f a : Term) : Note (application f a) → Result;
rule make_app $f $a $n ↪ noted (application $f $a) $n (ok (app $f $a $n));

symbol make_indexed (f a : Term) : Note (application f a) → Result;
rule make_indexed $f $a $n ↪ noted (application $f $a) $n (ok (indexed $f $a $n));

sequential symbol apply_to : Result → Result → Result;
rule apply_to (ok $f) (ok $a) ↪ make_app $f $a (note (application $f $a))
with apply_to $f $a ↪ after $f (after $a stuck);

sequential symbol index_by : Result → Result → Result;
rule index_by (ok $f) (ok $a) ↪ make_indexed $f $a (note (application $f $a))
with index_by $f $a ↪ after $f (after $a stuck);

sequential symbol pair : (Term → Term → Term) → Result → Result → Result;
rule pair $make (ok $a) (ok $b) ↪ ok ($make $a $b)
with pair _ $a $b ↪ after $a (after $b stuck);

// Typing terms.

// The typing of a generic constant with these arguments. The signature adds the rules for each.
symbol instance : Term → Terms → Typing;
rule instance (app $f $a _) $rest ↪ instance $f (cons $a $rest)
with instance (indexed $f $a _) $rest ↪ instance $f (cons $a $rest);

// What a type rule gives when it has bound all its parameters, and while it has not.
symbol concrete : Result → Typing;
rule concrete (ok $T) ↪ Has $T
with concrete stuck ↪ Untyped;

symbol still_generic : Result → Typing;
rule still_generic (ok _) ↪ Generic
with still_generic stuck ↪ Untyped;

// The type that a type rule matches. A generic argument has none that could be written here. That
// blocks the computation, where `stuck` would let `eo::is_ok` draw a wrong conclusion.
symbol matched_type : Typing → Result;
rule matched_type (Has $T) ↪ ok $T;

sequential symbol applied : Typing → Typing → Term → Term → Typing;
rule applied (Has (arrow $A $B)) (Has $A) _ _ ↪ Has $B
with applied Generic (Has _) $f $a ↪ instance $f (cons $a nil)
with applied Generic Generic $f $a ↪ instance $f (cons $a nil)
with applied (Has _) (Has _) _ _ ↪ Untyped
with applied (Has _) Generic _ _ ↪ Untyped
with applied Untyped _ _ _ ↪ Untyped
with applied _ Untyped _ _ ↪ Untyped;

// The third typing, if the first two are the same.
sequential symbol provided : Typing → Typing → Typing → Typing;
rule provided (Has $T) (Has $T) $t ↪ $t
with provided Generic Generic $t ↪ $t
with provided (Has _) (Has _) _ ↪ Untyped
with provided (Has _) Generic _ ↪ Untyped
with provided Generic (Has _) _ ↪ Untyped
with provided Untyped _ _ ↪ Untyped
with provided _ Untyped _ ↪ Untyped;

// The signature gives these their rules.
symbol numeral_typing : Term → Typing;
symbol rational_typing : Term → Typing;
symbol string_typing : Term → Typing;

rule typing (app _ _ (has $T)) ↪ Has $T
with typing (app _ _ generic) ↪ Generic
with typing (app _ _ untyped) ↪ Untyped
with typing (indexed _ _ (has $T)) ↪ Has $T
with typing (indexed _ _ generic) ↪ Generic
with typing (indexed _ _ untyped) ↪ Untyped
with typing (arrow $A $B) ↪ provided (typing $A) (Has Type) (provided (typing $B) (Has Type) (Has Type))
with typing (variable $name $T) ↪
  provided (typing $name) (string_typing $name) (provided (typing $T) (Has Type) (Has $T))
with typing (numeral $z) ↪ numeral_typing (numeral $z)
with typing (rational $n $d) ↪ rational_typing (rational $n $d)
with typing (string $s) ↪ string_typing (string $s)
with typing Type ↪ Has Type
with typing Bool ↪ Has Type
with typing true ↪ Has Bool
with typing false ↪ Has Bool;

rule application $f $a ↪ applied (typing $f) (typing $a) $f $a;
