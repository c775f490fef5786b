; After two cells of an array are swapped, the first holds what the second held.
(set-logic QF_AX)
(declare-sort Index 0)
(declare-sort Value 0)
(declare-const a (Array Index Value))
(declare-const i Index)
(declare-const j Index)
(assert (not (= (select (store (store a i (select a j)) j (select a i)) i) (select a j))))
(check-sat)
