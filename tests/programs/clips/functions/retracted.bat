; A wrong argument is a warning. The address of a retracted fact is an error.
(defglobal ?*f* = (assert (a 1)))
(deffunction find-nothing () FALSE)
(retract ?*f*)
(printout t (fact-existp (find-nothing)) " " (fact-index ?*f*) crlf)
(printout t (fact-slot-value ?*f* implied) " is never printed" crlf)
