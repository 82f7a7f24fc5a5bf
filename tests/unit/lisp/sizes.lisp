;;; These run with a memory limit of 128 MiB.

(let ((big (loop for i below 1000000 collect i))) (list (length big) (equal big (copy-tree big)) (apply #'max big)))
; => (1000000 T 999999)
(with-unification (unify `(?head . ?tail) (make-list 1000000)) (length ?tail))
; => 999999
(let ((deep nil)) (dotimes (i 200000) (setq deep (list deep))) (length (prin1-to-string deep)))
; => 400003

;;; Garbage does not count.
(dotimes (i 8000 'done) (make-list 1000))
; => DONE

(defun forever (n) (+ 1 (forever n)))
(ignore-errors (forever 1))
; !! 25: calls or rule firings are nested past the recursion limit; is there a recursion with no way out?
(let (hoard) (loop (push (make-array 100000) hoard)))
; !! 26: the program has reached the memory limit of 128 MiB
(make-list 1000000000000)
; !! 1: the program has reached the memory limit of 128 MiB
(let (hoard) (loop (push (make-hash-table) hoard)))
; !! 14: the program has reached the memory limit of 128 MiB

;;; A list may be joined to itself.
(let ((twice (list 1 2))) (nconc twice twice (list 3)))
; => (1 2 3)
