; CLIPS 6.30 prints its errors among the program's output.
(deffunction same (?x) ?x)
(+ 1 (same a))
(str-length (same 3))
(/ 1 0)
(log 0)
(replace$ (create$ a b) 3 3 x)
(printout t (nth$ (same 1.5) (create$ a b)) " " (length$ (same abc)) " " (oddp (same 3.5)) crlf)
