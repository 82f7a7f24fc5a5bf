; A pattern may use its own address, but an earlier pattern may not have bound that variable.
(defrule never ?f <- (item ?f $?) => (println "never"))
(defrule always ?f <- (item ~?f) => (println "always " ?f))
(defrule later (item ?n) ?f <- (item ?m&:(> (fact-index ?f) ?n)) => (println "later " ?n " " ?f))
(defrule refused (item ?f) ?f <- (other) =>)
(assert (item 1) (item 2))
(run)
