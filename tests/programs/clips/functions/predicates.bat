; Each test of type, on a value of each type.
(foreach ?test (create$ numberp integerp floatp lexemep symbolp stringp multifieldp instance-namep)
  (printout t ?test ":")
  (foreach ?value (create$ 1 1.0 a "a" [a])
    (printout t " " (funcall ?test ?value)))
  (printout t " " (funcall ?test (create$ a)) crlf))
(printout t (eq 1 1.0) " " (eq a "a") " " (eq a a a) " " (neq a b a) " " (neq a b b) " " (not nil) " " (not FALSE) crlf)
(printout t (eq (create$ a b) (create$ a b)) " " (eq (create$ a) a) " " (neq (create$) (create$)) crlf)
(printout t (type 1) " " (type 1.0) " " (type a) " " (type "a") " " (type (create$)) " " (type (assert (a))) crlf)
