; The sequence is that of CLIPS on GNU/Linux, and each activation uses up one number.
(printout t (random) crlf)
(seed 42)
(printout t (random) " " (random 1 6) " " (random -5 5) " " (random 3 3) crlf)
(defrule r (n ?) =>)
(assert (n 1) (n 2))
(printout t (random) crlf)
(seed -7)
(printout t (random) crlf)
