; A comparison evaluates no argument after the first pair that fails.
(deffunction show (?x) (print ?x " ") ?x)
(foreach ?call (create$ "eq (show a) (show b)" "neq (show a) (show a)" "= (show 1) (show 2)"
                        "<> (show 1) (show 1.0)" "< (show 2) (show 1)" "<= (show 2) (show 1)"
                        "> (show 1) (show 2)" ">= (show 1) (show 2)")
   (println (eval (str-cat "(" ?call " (show unseen))"))))
(println (< (show 1) (show 2) (show 3)) " " (< 1 3 2) " " (<> 1 2 2) " " (neq a b a))
(println (eq (create$ a b) (create$ a b) (create$ a b)) " " (= 1 1.0 1))
(println (< (show 1) (show a) (show unseen)))
