; After a missing parenthesis, load loses the next construct only if CLIPS would.
(println (load* "load-recovers.txt"))
(rules)
(exit)
