; 6.30 lets $? stand for a single slot and an integer function fill any slot.
(deftemplate box (slot label) (slot weight (type FLOAT)))
(deffacts boxes (box (label a) (weight (round 1.8))))
(defrule show (box (label $?) (weight ?w)) => (printout t ?w crlf))
; It finds out only when they run that these calls are wrong.
(defrule late (declare (salience -1)) (box (label ?label)) (not (row $?))
   => (printout t (integer ?label) (str-cat (create$ a b))))
