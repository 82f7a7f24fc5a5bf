; check-syntax compiles its text, and neither defines nor removes anything.
(deffunction twice (?x) (* 2 ?x))
(defglobal ?*count* = 1)
(defrule keep (go) => (println "kept " (twice ?*count*)))
(foreach ?text (create$ "(defrule keep =>)" "(deffunction twice () 0)" "(defglobal ?*count* = 5)"
                        "(deftemplate new (slot a))" "(deffacts more (more))" "(defmodule OTHER)"
                        "(println 1)" "word" "(+ 1 2) 3" "(+ 1 a)" "(defrule bad (3) =>)")
   (println (check-syntax ?text)))
(check-syntax "(deftemplate clears (slot a (default (progn (clear) 0))))")
(check-syntax "(defrule removes (declare (salience (progn (undefrule *) 0))) =>)")
(reset)
(assert (go))
(run)
(println (get-deftemplate-list) (get-deffacts-list) (get-defmodule-list))
; As in CLIPS, it does evaluate a salience and a static default, but not a global's value.
(deffunction show (?x) (print ?x " ") ?x)
(println (check-syntax "(defrule r (declare (salience (show 1))) =>)"))
(println (check-syntax "(deftemplate t (slot a (default (show 2))) (slot b (default-dynamic (show 3))))"))
(println (check-syntax "(defglobal ?*a* = (show 4) ?*b* = ?*a*)"))
