; One fact is modified ?*size* times. Each turn also makes a new string and a new multifield, which
; have to be collected if memory is to stay constant.
(defglobal ?*size* = 0)
(deftemplate counter (slot n) (slot label) (multislot recent))

(defrule count
  ?counter <- (counter (n ?n&:(< ?n ?*size*)))
  =>
  (modify ?counter (n (+ ?n 1)) (label (str-cat "turn " ?n)) (recent ?n (- ?n 1))))

(deffunction count-to (?size)
  (reset)
  (bind ?*size* ?size)
  (assert (counter (n 0)))
  (run))
