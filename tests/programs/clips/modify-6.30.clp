; In 6.30 a modify makes a new fact, even from a retracted one, and a duplicate gives FALSE.
(deftemplate lamp (slot on))
(defrule flip ?l <- (lamp (on no)) => (modify ?l (on yes)) (modify ?l (on dim)))
(defrule start (initial-fact) => (printout t (assert (lamp (on no))) (assert (lamp (on no))) crlf))
(watch facts)
(watch rules)
(reset)
(run)
