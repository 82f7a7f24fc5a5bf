;;; Predications are data
[p (+ 1 2) 'a "s" [q ?x . ?rest] ?x]
; => [P (+ 1 2) (QUOTE A) "s" [Q ?X . ?REST] ?X]
[v 1 . (2 3)]
; => [V 1 2 3]
(let ((name 'p) (more '(2 3))) `[,name ,@more [q ,(car more)] . ,more])
; => [P 2 3 [Q 2] 2 3]
'(ltms:assume ltms::one-of joshua:tell a?b)
; => (LTMS:ASSUME LTMS:ONE-OF TELL A?B)
(with-statement-destructured (a (b) &optional (c 3)) [p 1 (2)] (list a b c))
; => (1 2 3)

;;; Scope
(list [p ?x ?Xy ?xY] [p ?x] [p ? ?])
; => ([P ?X ?XY ?XY] [P ?X_2] [P ?_1 ?_2])
(flet ((make () [p ?x])) (eq (make) (make)))
; => NIL

;;; Unification
(with-unification (unify [p ?x (f ?y)] [p (g ?y) (f 1)]) (list ?x `[q ?x ,(+ ?y 1)]))
; => ((G 1) [Q (G 1) 2])
(with-unification (unify '(?head . ?tail) '(1 2 3)) (length ?tail))
; => 2
(with-unification (unify ?x 1) (funcall (lambda () ?x)))
; => 1
(with-unification (list (with-unification (unify ?x 1) ?x) (unbound-logic-variable-p ?x)))
; => (1 T)
(list (with-unification (unify 1 1.0) 'yes) (with-unification (unify [q 1] '(q 1)) 'yes))
; => (NIL NIL)
(with-unification (unify ?x `(f ?x)) 'cyclic)
; => NIL
(with-unification (handler-case (unify 1 2) (error () 'caught)) 'went-on)
; => NIL
(list (variant [p ?a ?b] [p ?b ?c]) (variant [p ?a ?a] [p ?b ?c]))
; => (T NIL)
(list (different-objects 'a 'b) (different-objects 'a 'a) (different-objects ?x 1) (different-objects (list 1) (list 1)))
; => (T NIL NIL T)
(with-unification (let ((term [p (?x)])) (unify ?x 1) (copy-object-if-necessary term)))
; => [P (1)]
