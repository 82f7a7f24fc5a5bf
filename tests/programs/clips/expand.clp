; expand$ also works in bind, and and or; and funcall can call the last two.
(deffunction show ($?all)
   (bind ?first (expand$ (first$ ?all)))
   (bind ?more z (expand$ ?all))
   (println ?first " " ?more " " (and (expand$ ?all)) " " (or FALSE (expand$ ?all))))
(defrule go => (show a b) (show FALSE FALSE) (println (funcall and 1 FALSE) (funcall or FALSE 1)))
