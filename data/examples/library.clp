;;; Lending library: who gets the book, and who must wait? Negation and modify.
;;;
;;; Select the `not` node of the rule `lend` to
;;; see which fact blocks a request. Then step
;;; to the return that frees it.

(deftemplate book
  (slot title)
  (slot holder (default nobody)))

(deftemplate request
  (slot reader)
  (slot title)
  (slot day (type INTEGER)))

(defrule lend
  "The earliest request wins, unless fined."
  ?r <- (request (reader ?who) (title ?t)
                 (day ?day))
  ?b <- (book (title ?t) (holder nobody))
  (not (fine ?who ?))
  (not (request (title ?t)
                (day ?d&:(< ?d ?day))))
  =>
  (retract ?r)
  (modify ?b (holder ?who))
  (printout t ?who " borrows " ?t crlf))

(defrule take-back
  (declare (salience -10))
  ?f <- (finished ?who ?t)
  ?b <- (book (title ?t) (holder ?who))
  =>
  (retract ?f)
  (modify ?b (holder nobody))
  (printout t ?who " returns " ?t crlf))

(defrule still-waiting
  (declare (salience -20))
  (request (reader ?who) (title ?t))
  (fine ?who ?amount)
  =>
  (printout t ?who " must pay " ?amount
            " to borrow " ?t crlf))

(deffacts monday
  (book (title Emma))
  (book (title Dracula))
  (request (reader Ada) (title Emma) (day 1))
  (request (reader Ben) (title Emma) (day 2))
  (request (reader Cy) (title Dracula) (day 1))
  (fine Cy 3)
  (finished Ada Emma))
