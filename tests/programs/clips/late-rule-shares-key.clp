; A late rule meets shared partial matches in the order of CLIPS's hash table.
(defrule old (name ?n ?k) (seen ?n ?k) =>)
(foreach ?n (create$ tom ann bob 1.5 -3 "zed" 77) (assert (name ?n ?n-index)))
(defrule new (name ?n ?) => (print ?n " "))
(run)
(println)
