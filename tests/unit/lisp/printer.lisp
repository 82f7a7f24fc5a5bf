;;; The expected values are those that SBCL 2.2.9 gives.
(defstruct pt x (y 0))

(princ-to-string :foo)
; => "FOO"
(format nil "~a ~s" '(:a b) :b)
; => "(A B) :B"
(char (prin1-to-string (gensym)) 0)
; => #\#
(princ-to-string (make-pt :x "a"))
; => "#S(PT :X a :Y 0)"
(handler-case (error "a ~a" 1) (simple-condition (e) (princ-to-string e)))
; => "a 1"
(format nil "~|")
; => ""
(let ((*print-case* :downcase)) (format nil "~a ~s" '(foo "Bar" nil :k |a B| #\A) '(foo "Bar" nil :k |a B| #\A)))
; => "(foo Bar nil k a b A) (foo \"Bar\" nil :k |a B| #\\A)"
(let ((*print-case* :capitalize)) (prin1-to-string '(foo-bar x1y #(ab))))
; => "(Foo-Bar X1y #(Ab))"
(let ((*print-case* :downcase)) (prin1-to-string (make-pt :x 'a)))
; => "#S(pt :x a :y 0)"
(let ((*print-length* 2) (*print-level* 2)) (prin1-to-string '(1 (2 (3)) 4)))
; => "(1 (2 #) ...)"
(let ((*print-length* 2)) (prin1-to-string '(#(1 2 3) (1 2 . 3))))
; => "(#(1 2 ...) (1 2 . 3))"
(let ((*print-base* 16)) (format nil "~a ~d" '(255 1/16) 255))
; => "(FF 1/10) 255"
(let ((*print-base* 2) (*print-radix* t)) (prin1-to-string 5))
; => "#b101"
(write-to-string 'a :case :downcase)
; => "a"
(write-to-string 10 :base 2)
; => "1010"
(let ((*print-escape* nil)) (write-to-string "a"))
; => "a"
(with-output-to-string (*standard-output*) (print 1) (princ "a") (terpri) (write-string "hello" nil :start 1 :end 3))
; => "\n1 a\nel"
(with-standard-io-syntax (prin1-to-string 1))
; => "1"

;;; SBCL never finishes these.
(defstruct link next)
(let ((ring (make-link))) (setf (link-next ring) (make-link :next ring)) (prin1-to-string ring))
; => "#S(LINK :NEXT #S(LINK :NEXT #<LINK>))"
(let ((ring (list 'a)) (*print-case* :downcase)) (setf (cdr ring) ring) (prin1-to-string ring))
; => "#1=(a . #1#)"
(let ((*print-length* 0)) (prin1-to-string '((1) #())))
; => "(...)"
(let ((*print-level* 0)) (prin1-to-string '(1)))
; => "#"
(let ((*print-radix* t)) (prin1-to-string '(10 1/2 -3)))
; => "(10. #10r1/2 -3.)"
(let ((*print-radix* t) (*print-base* 3)) (prin1-to-string '(10 -1/4)))
; => "(#3r101 #3r-1/11)"
(let ((*print-case* :capitalize)) (princ-to-string '(:key-word nil "sTr")))
; => "(Key-Word Nil sTr)"
