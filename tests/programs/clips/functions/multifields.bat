; The functions on multifields, also with positions that lie outside them.
(defglobal ?*m* = (create$ a "b" 3 4.0))
(printout t (create$) " " (create$ x ?*m* (create$) y) " " (length$ ?*m*) crlf)
(printout t (nth$ 0 ?*m*) " " (nth$ 2 ?*m*) " " (nth$ 5 ?*m*) " " (first$ ?*m*) " " (rest$ ?*m*) " " (rest$ (create$)) crlf)
(printout t (member$ 3 ?*m*) " " (member$ 4 ?*m*) " " (member$ (create$ "b" 3) ?*m*) " " (member$ (create$ 3) ?*m*) crlf)
(printout t (subsetp (create$ 3 a a) ?*m*) " " (subsetp (create$ b) ?*m*) " " (subsetp (create$) (create$)) crlf)
(printout t (subseq$ ?*m* 2 3) " " (subseq$ ?*m* -5 50) " " (subseq$ ?*m* 3 2) " " (delete$ ?*m* 2 3) crlf)
(printout t (insert$ ?*m* 1 x y) " " (insert$ ?*m* 9 ?*m*) " " (replace$ ?*m* 1 3 (create$ p q) r) crlf)
; A deletion that brings a new match together deletes that too; a replacement is not searched.
(printout t (delete-member$ (create$ a a b b c) (create$ a b)) " " (delete-member$ (create$ a b a c) a c) crlf)
(printout t (replace-member$ (create$ a b a c) (create$ a a) a c) crlf)
(printout t (explode$ "a \"b c\" 1e2 ?x (") " " (implode$ (create$ a "say \"hi\"" 1.0)) crlf)
; A program can see the order of the comparisons.
(deffunction later (?a ?b) (printout t ?a ?b " ") (> ?a ?b))
(printout t (sort later 5 3 8 (create$ 1 9) 2 7) " " (sort < 1 3 2) " " (sort >) crlf)
