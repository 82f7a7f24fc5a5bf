;;; The expected values are those that SBCL 2.2.9 gives.
(format nil "~a ~s ~a ~:a" "x" "x" '("y" #\z) nil)
; => "x \"x\" (y z) ()"
(format nil "[~6a][~6@a][~5,,,'*s][~4,3a]" 'ab 'ab 'c 'abc)
; => "[AB    ][    AB][C****][ABC   ]"
(format nil "~d ~5d ~5,'0d ~:d ~@d ~d ~b ~o ~x ~3r" 1 42 42 -1234567 3 'x 5 8 255 5)
; => "1    42 00042 -1,234,567 +3 X 101 10 FF 12"
(format nil "~r, ~:r, ~:r, ~@r, ~r, ~:r" 1234 22 30 1994 0 100)
; => "one thousand two hundred thirty-four, twenty-second, thirtieth, MCMXCIV, zero, one hundredth"
(format nil "~f ~,2f ~8,3f ~,1f ~,0f ~@f ~$ ~,2f" 1.5 3.14159 2.5 1/4 7 1 2 -0.5)
; => "1.5 3.14    2.500 0.3 7. +1.0 2.00 -0.50"
(format nil "~,2e ~e" 1234.5 0.5)
; => "1.23e+3 5.0e-1"
(format nil "~d cat~:p, ~d pon~:@p, ~d dog~:p" 2 3 1)
; => "2 cats, 3 ponies, 1 dog"
(format nil "~c ~:c ~@c" #\a #\Space #\b)
; => "a Space #\\b"
(format nil "a~%~2%b~&~&c~~")
; => "a\n\n\nb\nc~"
(format nil "ab~6tc~2td~3@te")
; => "ab    c d   e"
(format nil "~[zero~;one~:;many~] ~[a~;b~:;many~] ~[a~]." 1 7 3)
; => "one many ."
(format nil "~:[no~;yes~] ~:[no~;yes~]~@[ ~a~]~@[ ~a~]" t nil nil 'x)
; => "yes no X"
(format nil "~#[none~;one: ~a~;two: ~a ~a~]" 1 2)
; => "two: 1 2"
(format nil "~{~a~^, ~}" '(1 2 3))
; => "1, 2, 3"
(format nil "~{~a~#[~; and ~:;, ~]~}" '(a b c))
; => "A, B and C"
(format nil "~:{~a=~a~:^; ~}" '((a 1) (b 2)))
; => "A=1; B=2"
(format nil "~@{~a~^-~}" 1 2)
; => "1-2"
(format nil "~2{~a~}~{<~{~a~}>~}" '(1 2 3) '((1 2) (3)))
; => "12<12><3>"
(format nil "~(~a~) ~:(~a~) ~@(~a~) ~:@(~a~)" 'ab "two words" "two WORDS" "up")
; => "ab Two Words Two words UP"
(format nil "~a ~:*~a ~*~a ~0@*~a" 1 2 3)
; => "1 1 3 1"
(format nil "~? ~@?" "<~a>" '(1) "[~a]" 2)
; => "<1> [2]"
(format nil "~va|~v,vf" 4 'a 6 1 2.5)
; => "A   |   2.5"
(format nil "~10<a~;b~>|~5<a~>|~5:@<a~>|~5@<a~>|")
; => "a        b|    a|  a  |a    |"
