;;; Course plan: fit courses into terms. Multifields, forall and exists.
;;;
;;; One `course` fact makes a token for each way
;;; that ($? ?before $?) can match it. `forall`
;;; is drawn as a negation inside a negation.

(defglobal ?*courses-a-term* = 2)

(deftemplate course
  (slot name)
  (multislot needs))

(deftemplate term
  (slot number)
  (multislot courses))

(defrule enrol
  "Take a course once all it needs is passed."
  (course (name ?c))
  (not (passed ?c))
  (forall (course (name ?c) (needs $? ?before $?))
          (passed ?before))
  ?t <- (term (courses $?taken))
  (test (< (length$ ?taken) ?*courses-a-term*))
  (test (not (member$ ?c ?taken)))
  =>
  (modify ?t (courses ?taken ?c)))

(defrule end-term
  (declare (salience -10))
  ?t <- (term (number ?n) (courses ?first $?more))
  =>
  (format t "Term %d: %s%n" ?n
          (implode$ (create$ ?first ?more)))
  (foreach ?c (create$ ?first ?more)
    (assert (passed ?c)))
  (modify ?t (number (+ ?n 1)) (courses)))

(defrule out-of-reach
  (declare (salience -20))
  (course (name ?c))
  (exists (course (name ?c) (needs $? ?before $?))
          (not (course (name ?before))))
  =>
  (printout t ?c " needs a course that is not"
            " offered" crlf))

(deffacts catalogue
  (course (name programming))
  (course (name logic))
  (course (name algebra))
  (course (name algorithms)
          (needs programming algebra))
  (course (name compilers) (needs algorithms))
  (course (name expert-systems)
          (needs logic algorithms))
  (course (name robotics)
          (needs algebra mechanics))
  (term (number 1)))
