;;; Plant doctor: answer yes or no in the console to find what ails a house plant.
;;;
;;; The knowledge is in the facts, and four rules
;;; use it. Step back over an answer and forward
;;; again: you are not asked a second time.

(deftemplate ailment
  (slot name)
  (multislot signs)
  (slot cure))

(deffunction yes-or-no (?question)
  (while TRUE do
    (printout t ?question " (yes/no) ")
    (bind ?answer (lowcase (sym-cat (read))))
    (if (member$ ?answer (create$ y yes))
      then (return yes))
    ;; At the end of the input, `read` gives EOF.
    (if (member$ ?answer (create$ n no eof))
      then (return no))))

(defrule ask
  "Ask about the next sign of an ailment."
  (ailment (signs ?sign $?))
  (question ?sign ?text)
  (not (answer ?sign ?))
  (not (diagnosed))
  =>
  (assert (answer ?sign (yes-or-no ?text))))

(defrule sign-seen
  (declare (salience 10))
  ?a <- (ailment (signs ?sign $?rest))
  (answer ?sign yes)
  =>
  (modify ?a (signs ?rest)))

(defrule diagnose
  (declare (salience 20))
  (ailment (name ?name) (signs) (cure ?cure))
  =>
  (assert (diagnosed))
  (printout t "It has " ?name ". " ?cure crlf))

(defrule give-up
  (declare (salience -10))
  (not (diagnosed))
  =>
  (printout t "I find nothing wrong." crlf))

(deffacts knowledge
  (question yellow "Are the leaves yellow?")
  (question wet "Is the soil wet?")
  (question leggy "Are the stems long and thin?")
  (question webs "Are there fine webs on it?")
  (ailment (name "spider mites") (signs webs)
           (cure "Rinse the leaves."))
  (ailment (name "too little light")
           (signs yellow leggy)
           (cure "Move it nearer a window."))
  (ailment (name "too much water")
           (signs yellow wet)
           (cure "Let the soil dry out.")))
