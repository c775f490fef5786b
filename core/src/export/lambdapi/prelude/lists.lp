// The `eo::` operators on lists. Each reads its lists into `Terms`, works there, and builds the result.

require open eunoia.prelude.numbers eunoia.prelude.terms eunoia.prelude.operators;

// Sequences of terms.

symbol if_Terms : Answer → Terms → Terms → Terms;
rule if_Terms yes $a _ ↪ $a
with if_Terms no _ $b ↪ $b;

symbol is_empty : Terms → Answer;
rule is_empty nil ↪ yes
with is_empty (cons _ _) ↪ no;

symbol length : Terms → Z;
rule length nil ↪ zero
with length (cons _ $xs) ↪ next (length $xs);

sequential symbol is_among : Term → Terms → Answer;
rule is_among _ nil ↪ no
with is_among $x (cons $x _) ↪ yes
with is_among $x (cons _ $ys) ↪ is_among $x $ys;

sequential symbol without_first : Term → Terms → Terms;
rule without_first _ nil ↪ nil
with without_first $x (cons $x $ys) ↪ $ys
with without_first $x (cons $y $ys) ↪ cons $y (without_first $x $ys);

sequential symbol without_all : Term → Terms → Terms;
rule without_all _ nil ↪ nil
with without_all $x (cons $x $ys) ↪ without_all $x $ys
with without_all $x (cons $y $ys) ↪ cons $y (without_all $x $ys);

// The first occurrences in the second sequence of the terms that are not in the first.
symbol unseen : Terms → Terms → Terms;
rule unseen _ nil ↪ nil
with unseen $seen (cons $x $xs) ↪
  if_Terms (is_among $x $seen) (unseen $seen $xs) (cons $x (unseen (cons $x $seen) $xs));

// The second sequence backwards, and then the first.
symbol reversed : Terms → Terms → Terms;
rule reversed $done nil ↪ $done
with reversed $done (cons $x $xs) ↪ reversed (cons $x $done) $xs;

// Each member of the second sequence pairs off with its first free occurrence in the first.
symbol unpaired : Terms → Terms → Terms;
rule unpaired nil _ ↪ nil
with unpaired (cons $x $xs) $ys ↪
  if_Terms (is_among $x $ys) (unpaired $xs (without_first $x $ys)) (cons $x (unpaired $xs $ys));

symbol paired : Terms → Terms → Terms;
rule paired nil _ ↪ nil
with paired (cons $x $xs) $ys ↪
  if_Terms (is_among $x $ys) (cons $x (paired $xs (without_first $x $ys))) (paired $xs $ys);

sequential symbol copies : Term → Z → Terms;
rule copies _ zero ↪ nil
with copies $x $n ↪ cons $x (copies $x (previous $n));

// Nil terminators. That of a `dependent` operator is a function of the type of an element, and
// another of the type of the list. The signature gives `terminator` its rules.

constant symbol Terminator : TYPE;
constant symbol none : Terminator;
constant symbol fixed : Result → Terminator;
constant symbol dependent : (Result → Result) → (Result → Result) → Terminator;

sequential symbol terminator : Term → Terminator;

symbol for_element_type : Terminator → Result → Result;
rule for_element_type none _ ↪ stuck
with for_element_type (fixed $e) _ ↪ $e
with for_element_type (dependent $of_element _) $T ↪ $of_element $T;

symbol for_list_type : Terminator → Result → Result;
rule for_list_type none _ ↪ stuck
with for_list_type (fixed $e) _ ↪ $e
with for_list_type (dependent _ $of_list) $T ↪ $of_list $T;

symbol nil_for : Term → Term → Result;
rule nil_for $f $x ↪ for_element_type (terminator $f) (eo_typeof (ok $x));

// Reading and building lists.

// An operator, a nil terminator and the elements.
constant symbol View : TYPE;
constant symbol list : Term → Term → Terms → View;
constant symbol no_list : View;

symbol push : Term → View → View;
rule push $x (list $f $e $xs) ↪ list $f $e (cons $x $xs)
with push _ no_list ↪ no_list;

sequential symbol read : Term → Term → Term → View;
rule read $f $e (app (app $f $x _) $rest _) ↪ push $x (read $f $e $rest)
with read $f $e $e ↪ list $f $e nil
with read _ _ _ ↪ no_list;

symbol read_to : Term → Result → Term → View;
rule read_to $f (ok $e) $l ↪ read $f $e $l
with read_to _ stuck _ ↪ no_list;

symbol prepend : Term → Terms → Result → Result;
rule prepend _ nil $rest ↪ $rest
with prepend $f (cons $x $xs) $rest ↪ apply_to (apply_to (ok $f) (ok $x)) (prepend $f $xs $rest);

// What an operator does with the three parts of a view.
symbol Use : TYPE ≔ Term → Term → Terms → Result;

symbol use : Use → View → Result;
rule use $k (list $f $e $xs) ↪ $k $f $e $xs
with use _ no_list ↪ stuck;

sequential symbol with_list : Use → Result → Result → Result;
rule with_list $k (ok $f) (ok $l) ↪
  use $k (read_to $f (for_list_type (terminator $f) (eo_typeof (ok $l))) $l)
with with_list _ $f $l ↪ after $f (after $l stuck);

symbol with_list_and_term : (Term → Use) → Result → Result → Result → Result;
rule with_list_and_term $k $f $l (ok $x) ↪ with_list ($k $x) $f $l
with with_list_and_term _ _ _ stuck ↪ stuck;

// The second list must end as the first does.
symbol and_list : (Terms → Use) → Term → Use;
rule and_list $k $m $f $e $xs ↪ use ($k $xs) (read $f $e $m);

symbol with_lists (k : Terms → Use) ≔ with_list_and_term (and_list k);

symbol giving : Result → Use;
rule giving $r _ _ _ ↪ $r;

symbol rebuilding : (Terms → Terms) → Use;
rule rebuilding $change $f $e $xs ↪ prepend $f ($change $xs) (ok $e);

// The operators.

sequential symbol eo_nil : Result → Result → Result;
rule eo_nil (ok $f) (ok $T) ↪ for_element_type (terminator $f) (ok $T)
with eo_nil $f $T ↪ after $f (after $T stuck);

sequential symbol eo_cons : Result → Result → Result → Result;
rule eo_cons (ok $f) (ok $x) (ok $l) ↪
  use (giving (prepend $f (cons $x nil) (ok $l))) (read_to $f (nil_for $f $x) $l)
with eo_cons $f $x $l ↪ after $f (after $x (after $l stuck));

sequential symbol eo_list_repeat : Result → Result → Result → Result;
rule eo_list_repeat (ok $f) (ok $x) (ok (numeral $n)) ↪
  if (is_word $n) (prepend $f (copies $x $n) (nil_for $f $x)) stuck
with eo_list_repeat $f $x $n ↪ after $f (after $x (after $n stuck));

symbol counting : Use;
rule counting _ _ $xs ↪ integer (length $xs);
symbol eo_list_len ≔ with_list counting;

sequential symbol picking : Term → Use;
rule picking (numeral zero) _ _ (cons $x _) ↪ ok $x
with picking (numeral $n) $f $e (cons _ $xs) ↪ picking (numeral (previous $n)) $f $e $xs
with picking _ _ _ _ ↪ stuck;
symbol eo_list_nth ≔ with_list_and_term picking;

sequential symbol finding : Z → Term → Use;
rule finding _ _ _ _ nil ↪ ok (numeral minus_one)
with finding $n $x _ _ (cons $x _) ↪ integer $n
with finding $n $x $f $e (cons _ $xs) ↪ finding (next $n) $x $f $e $xs;
symbol eo_list_find ≔ with_list_and_term (finding zero);

symbol joining : Term → Use;
rule joining $m $f $e $xs ↪ use (giving (prepend $f $xs (ok $m))) (read $f $e $m);
symbol eo_list_concat ≔ with_list_and_term joining;

symbol eo_list_rev ≔ with_list (rebuilding (reversed nil));
symbol eo_list_setof ≔ with_list (rebuilding (unseen nil));

symbol erasing : (Term → Terms → Terms) → Term → Use;
rule erasing $without $x ↪ rebuilding ($without $x);
symbol eo_list_erase ≔ with_list_and_term (erasing without_first);
symbol eo_list_erase_all ≔ with_list_and_term (erasing without_all);

symbol combining : (Terms → Terms → Terms) → Terms → Use;
rule combining $combine $xs ↪ rebuilding ($combine $xs);
symbol eo_list_diff ≔ with_lists (combining unpaired);
symbol eo_list_inter ≔ with_lists (combining paired);

symbol including : Terms → Use;
rule including $xs _ _ $ys ↪ truth (is_empty (unpaired $ys $xs));
symbol eo_list_minclude ≔ with_lists including;

symbol permuting : Terms → Use;
rule permuting $xs $f $e $ys ↪
  if (same (numeral (length $xs)) (numeral (length $ys))) (including $xs $f $e $ys) (ok false);
symbol eo_list_meq ≔ with_lists permuting;

sequential symbol unwrapping : Result → Use;
rule unwrapping _ _ _ (cons $x nil) ↪ ok $x
with unwrapping $l _ _ _ ↪ $l;

symbol eo_list_singleton_elim : Result → Result → Result;
rule eo_list_singleton_elim $f $l ↪ with_list (unwrapping $l) $f $l;

symbol or_else : Result → Result → Result;
rule or_else (ok $x) _ ↪ ok $x
with or_else stuck $b ↪ $b;

sequential symbol eo_list_singleton_intro : Result → Result → Result;
rule eo_list_singleton_intro (ok $f) (ok $x) ↪
  or_else (with_list (giving (ok $x)) (ok $f) (ok $x))
    (or_else (use (giving (ok $x)) (read_to $f (nil_for $f $x) $x))
      (prepend $f (cons $x nil) (nil_for $f $x)))
with eo_list_singleton_intro $f $x ↪ after $f (after $x stuck);
