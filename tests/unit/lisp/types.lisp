;;; The expected values are those that SBCL 2.2.9 gives.
(defstruct pt x (y 0))

(typep '(1 . 2) '(cons integer symbol))
; => NIL
(typep 3 '(mod 4))
; => T
(typep 3 '(unsigned-byte 8))
; => T
(typep 1 'bit)
; => T
(typep #(1 2) '(vector t 3))
; => NIL
(progn (deftype small () '(integer 0 9)) (typep 3 'small))
; => T
(progn (defstruct (p3 (:include pt (y 5))) z) (make-p3))
; => #S(P3 :X NIL :Y 5 :Z NIL)
(progn (defstruct (nm (:print-function (lambda (o s d) (format s "<~a>" (nm-a o))))) a) (prin1-to-string (make-nm :a 1)))
; => "<1>"
(progn (defstruct (nc (:conc-name)) aa) (aa (make-nc :aa 1)))
; => 1
(progn (defstruct (nd :conc-name) ab) (ab (make-nd :ab 1)))
; => 1
(progn (defstruct (bo (:constructor bo (a &optional b))) a (b 7)) (bo 1))
; => #S(BO :A 1 :B 7)
(progn (defstruct node next) (let (n) (dotimes (i 8) (setq n (make-node :next n))) n))
; => #S(NODE :NEXT #S(NODE :NEXT #S(NODE :NEXT #S(NODE :NEXT #S(NODE :NEXT #S(NODE :NEXT #S(NODE :NEXT #S(NODE :NEXT NIL))))))))
(handler-case (car 1) (type-error (e) (type-error-datum e)))
; => 1
(handler-case (parse-integer "x") (parse-error () :parse))
; => :PARSE
(let ((h (make-hash-table :test #'equalp))) (defstruct k a) (dotimes (i 50) (setf (gethash (make-k :a (list i "x")) h) i)) (setf (gethash 1 h) 'one (gethash #(1 2) h) 'v) (list (gethash (make-k :a (list 7.0 "X")) h) (gethash 1.0 h) (gethash (vector 1 2) h) (hash-table-count h)))
; => (7 ONE V 52)
(progn (deftype below (n) `(integer 0 (,n))) (list (typep 3 '(below 3)) (typep 2 '(below 3)) (typecase 1 ((below 2) 'y))))
; => (NIL T Y)
(list (typep -128 '(signed-byte 8)) (typep 128 '(signed-byte 8)) (typep 256 '(unsigned-byte 8)) (typep 4 '(mod 4)) (type-of 'a))
; => (T NIL NIL NIL SYMBOL)
(let ((x 'a)) (handler-case (ecase x (b 1)) (type-error (e) (type-error-datum e))))
; => A
(progn (define-condition c1 (error) ((v :initarg :v :initform 3 :accessor v))) (define-condition c2 (c1) ()) (handler-case (error 'c2) (c1 (e) (v e))))
; => 3
(progn (defstruct (po (:print-object (lambda (o s) (format s "po~a" (po-n o))))) n) (format nil "~a ~s" (make-po :n 1) (list (make-po :n 2))))
; => "po1 (po2)"
