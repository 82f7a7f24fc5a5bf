; A program of constructs alone is reset and run, and gets (initial-fact) if it waits for it.
(deffunction atan2 (?y ?x) mine)
(deffacts start (first))
(defrule old-style ?f <- (initial-fact) ?g <- (first) => (println ?f ?g " " (length (create$ a)) " " (atan2 1 1)))
