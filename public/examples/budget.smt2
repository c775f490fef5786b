; Two teas and a cake cost at least 9, a tea and two cakes too, yet one of each is under 6.
(set-logic QF_LRA)
(declare-const tea Real)
(declare-const cake Real)
(assert (>= (+ (* 2 tea) cake) 9))
(assert (>= (+ tea (* 2 cake)) 9))
(assert (< (+ tea cake) 6))
(check-sat)
