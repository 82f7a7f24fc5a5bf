; CLIPS loads and runs these, though the slots' types do not suit and a printout lacks its t.
(deftemplate tag (slot word (type SYMBOL)) (slot text (type STRING)))
(defrule make => (printout "lost" crlf) (assert (tag (word (str-cat a 1)) (text (sym-cat b 2)))))
(defrule show (tag (word ?word) (text ?text)) => (println ?word " " ?text))
