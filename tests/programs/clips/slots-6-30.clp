; 6.30 lets $? stand for a single slot and an integer function fill any slot.
(deftemplate box (slot label) (slot weight (type FLOAT)))
(deffacts boxes (box (label a) (weight (round 1.8))))
(defrule show (box (label $?) (weight ?w)) => (printout t ?w crlf))
