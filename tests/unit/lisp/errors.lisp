(list 1 (nosuch 2))
; !! 9: the function NOSUCH is not defined
(list 1 nosuch)
; !! 9: the variable NOSUCH has no value
(+ 1 (* 2 'a))
; !! 6: * needs a number, not A
(> ?x 1)
; !! 1: > needs a number, not the unbound logic variable ?X
(list (car 1 2))
; !! 7: car takes 1 argument, not 2
(defun two (a b &optional c) (list a b c))
(list (two 1))
; !! 7: TWO takes at least 2 arguments, not 1
(funcall (lambda (&key a) a) :b 1)
; !! 1: LAMBDA needs one of its keywords, not :B
(mod 1 0)
; !! 1: division by zero
(/ 1.0 0)
; !! 1: division by zero
(* 9223372036854775807 2)
; !! 1: integer overflow: the result does not fit in 64 bits
(- (- -9223372036854775807 1))
; !! 1: integer overflow: the result does not fit in 64 bits
(expt 2 4000000000)
; !! 1: integer overflow: the result does not fit in 64 bits
(round 1e30)
; !! 1: integer overflow: the result does not fit in 64 bits
(* 1e300 1e300)
; !! 1: floating-point overflow
(progn (defclass thing () ()))
; !! 8: DEFCLASS is not supported: there is no object system; use defstruct
(dolist x (print x))
; !! 1: this dolist should have the shape (dolist (variable list &rest result) &rest body)
(let ((?x 1)) ?x)
; !! 7: a logic variable gets its value from unify; here a symbol is needed, not ?x
(setq t 1)
; !! 1: a constant cannot be given a value; here a variable is needed, not t
(loop for x in '(1) gather x)
; !! 1: a loop clause starts with a word such as for, do or collect, not gather
(loop for x in)
; !! 1: this loop ends in the middle of a clause
(defun early () (return 1))
; !! 17: return is outside any loop or block named NIL; to leave a function, use return-from and its name
(funcall (block gone (lambda () (return-from gone 1))))
; !! 33: this exit is to a block that has already ended
(throw 'nowhere 1)
; !! 1: there is no catch for the tag NOWHERE
(unify 1 2)
; !! 1: unify failed outside any with-unification
(succeed)
; !! 1: succeed is called outside the conditions of a rule
(list (error "~a went wrong" 'it))
; !! 7: IT went wrong
(format nil "~a ~a" 1)
; !! 1: format: there are fewer arguments than the directives need
(format nil "~{~a" '(1))
; !! 1: format: a ~{ has no ~}
(subseq "abc" 4)
; !! 1: subseq needs an integer from 0 to 3, not 4
(let ((ring (list 1 2))) (setf (cddr ring) ring) (length ring))
; !! 50: length needs a list, a vector or a string, not #1=(1 2 . #1#)
(read-line)
; !! 1: there is no more input to read
(let (y 1) y)
; !! 9: a binding is written (name value), not 1
(defstruct point x)
(list (point-x 5))
; !! 7: POINT-X needs a value of the type POINT, not 5
(list (make-point :y 1))
; !! 7: MAKE-POINT needs one of its keywords, not :Y
(defun too-soon () (twice 1))
(defmacro twice (form) `(progn ,form ,form))
(list (twice 1 2))
; !! 7: TWICE takes 1 argument, not 2
(too-soon)
; !! 20: TWICE is a macro, so it must be defined before the code that uses it
(mapcar car '((1)))
; !! 9: the variable CAR has no value; to pass the function, put #' before its name
(format "~a" 1)
; !! 1: format needs t, nil or a stream as its first argument, not "~a"
(setf (char "abc" 0) #\x)
; !! 1: (setf char) cannot change a string; make a new one with concatenate or format
(let ((*print-case* 'lower)) (princ 1))
; !! 30: *print-case* needs :upcase, :downcase or :capitalize, not LOWER
