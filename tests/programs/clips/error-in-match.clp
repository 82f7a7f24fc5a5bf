; After an error in a match, the rest of that match calls no deffunction.
(deffunction half (?x) (println "halving " ?x) (div ?x 2))
(deffacts sizes (size 1) (size 2))
(defrule ask => (assert (length long)))
(defrule fits (length ?x) (size =(half ?x)) =>)
