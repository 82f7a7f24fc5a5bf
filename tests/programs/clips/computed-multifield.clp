; =(call) never matches a lone multifield. With no $? variable before it, it stands for one field.
(deffacts rows (row a b) (row a))
(defrule equal (row $?x&=(create$ a b)) => (println "equal " ?x))
(defrule bare (row =(create$ a)) => (println "bare"))
(defrule unequal ?row <- (row ~=(create$ a)) => (println "unequal " ?row))
(defrule among (row $?x&=(create$ a) $?y) => (println "among " ?y))
(defrule tested (row $?x&:(eq ?x (create$ a b))) => (println "tested " ?x))
