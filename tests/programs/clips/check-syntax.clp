; check-syntax compiles its text, and neither defines nor removes anything, nor runs a command.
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
