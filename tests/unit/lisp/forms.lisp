;;; The expected values are those that SBCL 2.2.9 gives.

;;; Reading
'(a |b c| :key 1. -2 +3 1/2 4/2 1.5 .5 1e3 "s\"q" #\a (x . y) #(1 2) #xFF #b101 nil ())
; => (A |b c| :KEY 1 -2 3 1/2 2 1.5 0.5 1000.0 "s\"q" #\a (X . Y) #(1 2) 255 5 NIL NIL)
'(1 #| a #| nested |# comment |# 2 #+nosuch (3 #.x) #-nosuch 4 #+(or nosuch common-lisp) 5)
; => (1 2 4 5)
(cl:+ 1 2)
; => 3

;;; Variables and closures
(let ((x 1) (y 2)) (let ((x y) (y x)) (list x y)))
; => (2 1)
(let* ((x 1) (y (+ x 1)) z) (list x y z))
; => (1 2 NIL)
(defun counter () (let ((n 0)) (lambda () (incf n))))
(let ((a (counter)) (b (counter))) (funcall a) (list (funcall a) (funcall b)))
; => (2 1)
(let ((x 1)) (let ((f (lambda () (lambda () x)))) (setq x 2) (funcall (funcall f))))
; => 2
(funcall ((lambda (x) (lambda (y) (setq x (+ x y)) x)) 10) 5)
; => 15
(let (fs) (dolist (i '(1 2 3)) (let ((j i)) (push (lambda () j) fs))) (mapcar #'funcall fs))
; => (3 2 1)
(defvar *depth* 0)
(defvar *depth* 9)
(defun depth () *depth*)
(list (let ((*depth* 1)) (depth)) (depth) (let* ((*depth* 2) (d (depth))) d))
; => (1 0 2)
(defun with-depth (*depth*) (depth))
(list (with-depth 7) (catch 'out (let ((*depth* 5)) (throw 'out (depth)))) (depth))
; => (7 5 0)
(defparameter *p* 1)
(defconstant +c+ 3)
(+ *p* +c+)
; => 4

;;; Lambda lists
(defun opt (a &optional (b (* a 2) b-p) c &rest more) (list a b b-p c more))
(list (opt 1) (opt 1 5) (opt 1 2 3 4 5))
; => ((1 2 NIL NIL NIL) (1 5 T NIL NIL) (1 2 T 3 (4 5)))
(defun keyed (&key (x 1) (y x y-p) ((:other z) 9) &aux (sum (+ x y))) (list x y y-p z sum))
(list (keyed) (keyed :y 3 :x 2) (keyed :other 0))
; => ((1 1 NIL 9 2) (2 3 T 9 5) (1 1 NIL 0 2))
(destructuring-bind (a (b . c) &optional (d 4) &key e) '(1 (2 3)) (list a b c d e))
; => (1 2 (3) 4 NIL)
(apply #'opt 1 2 '(3 4))
; => (1 2 T 3 (4))
(flet ((f (x) (* 2 x))) (flet ((f (x) (+ 1 (f x)))) (f 5)))
; => 11
(labels ((ev (n) (or (zerop n) (od (1- n)))) (od (n) (and (plusp n) (ev (1- n))))) (list (ev 10) (funcall #'od 10)))
; => (T NIL)

;;; Macros
(defmacro swap (a b) (let ((old (gensym))) `(let ((,old ,a)) (setf ,a ,b ,b ,old))))
(let ((x 1) (y (list 2))) (swap x (car y)) (list x y))
; => (2 (1))
(defmacro repeating ((var n &key (from 0)) &body body) `(loop for ,var from ,from below ,n collect (progn ,@body)))
(repeating (i 4 :from 1) (* i i))
; => (1 4 9)
(progn (defmacro twice (x) `(* 2 ,x)) (twice 4))
; => 8
(macroexpand-1 '(twice (f)))
; => (* 2 (F)) T
(macrolet ((inc (x) `(+ ,x 1))) (inc (inc 1)))
; => 3
(defmacro defalias (new old) `(defmacro ,new (&rest args) `(,',old ,@args)))
(defalias plus +)
(plus 1 2 3)
; => 6
(let ((x '(2 3))) `(1 ,@x ,(length x) (nested ,@x) . ,(car x)))
; => (1 2 3 2 (NESTED 2 3) . 2)
(eval '(+ 1 2))
; => 3

;;; Control
(list (cond (nil 1) (2) (t 3)) (cond) (when nil 1) (unless nil 1 2) (and) (or) (and 1 2) (or nil 3))
; => (2 NIL NIL 2 T NIL 2 3)
(mapcar (lambda (x) (case x ((1 2) 'low) (three 'word) ((nil) 'none) (otherwise 'other))) '(2 three nil 9))
; => (LOW WORD NONE OTHER)
(list (ecase 'b (a 1) (b 2)) (typecase 1.5 (integer 'i) ((or string float) 'f)))
; => (2 F)
(defun first-even (list) (mapc (lambda (x) (when (evenp x) (return-from first-even x))) list) nil)
(list (first-even '(1 4 6)) (first-even '(1)))
; => (4 NIL)
(list (dotimes (i 3 i)) (dolist (x '(1 2) 'done)) (dotimes (i 9) (when (= i 4) (return i))))
; => (3 DONE 4)
(do ((i 0 (1+ i)) (a 0 b) (b 1 (+ a b))) ((= i 10) a))
; => 55
(do* ((i 0 (1+ i)) (j i i)) ((= i 3) j))
; => 3
(prog ((n 0)) again (incf n) (if (< n 5) (go again)) (return n))
; => 5
(let (log) (block b (unwind-protect (return-from b 1) (push 'cleaned log))) log)
; => (CLEANED)
(list (prog1 1 2) (prog2 1 2 3))
; => (1 2)

;;; Multiple values
(floor 7 2)
; => 3 1
(multiple-value-bind (a b c) (values 1 2) (list a b c))
; => (1 2 NIL)
(multiple-value-list (let ((x (floor 4 2))) x))
; => (2)
(multiple-value-list (progn (values 2 3) 2))
; => (2)
(multiple-value-list (block b (unwind-protect (return-from b (values 1 2)) (values 3 4))))
; => (1 2)
(list (multiple-value-list (values)) (nth-value 1 (truncate 7 2)) (multiple-value-call #'list (values 1 2) 3))
; => (NIL 1 (1 2 3))
(let (a b) (multiple-value-setq (a b) (floor 9 4)) (list a b))
; => (2 1)

;;; Places
(let ((l (list 1 2 3)) (i 0)) (incf (nth (incf i) l) 10) (setf (third l) 'c) (push 0 (cdr l)) (list i l (pop (cdr l))))
; => (1 (1 12 C) 0)
(let ((p (list :a 1))) (setf (getf p :b) 2) (incf (getf p :a)) (incf (getf p :c 10)) (list (getf p :a) (getf p :b) (getf p :c)))
; => (2 2 11)
(let ((a 1) (b 2) (c 3)) (rotatef a b c) (psetq a b b a) (list a b c (shiftf a b 9) a b))
; => (3 2 1 3 2 9)
(let (s) (pushnew 1 s) (pushnew 1 s) (pushnew "a" s :test #'equal) s)
; => ("a" 1)
(progn (setf (get 'dog 'legs) 4) (decf (get 'dog 'legs)) (list (get 'dog 'legs) (get 'dog 'wings 0)))
; => (3 0)
(defun (setf middle) (new list) (setf (cadr list) new))
(let ((l (list 1 2 3))) (setf (middle l) 'm) l)
; => (1 M 3)

;;; Loop
(loop for x in '(a b c) for i from 1 collect (list i x))
; => ((1 A) (2 B) (3 C))
(loop for (a (b) . c) in '((1 (2) 3) (4 (5))) append (list a b c))
; => (1 2 (3) 4 5 NIL)
(loop for tail on '(1 2 3 4) by #'cddr collect tail)
; => ((1 2 3 4) (3 4))
(list (loop for i from 10 downto 1 by 3 collect i) (loop for i below 3 sum i) (loop for i from 3 above 1 collect i))
; => ((10 7 4 1) 3 (3 2))
(loop for x = 1 then (* 2 x) repeat 5 collect x)
; => (1 2 4 8 16)
(loop for a = 0 then b and b = 1 then (+ a b) while (< a 20) collect a)
; => (0 1 1 2 3 5 8 13)
(loop with (a b) = '(1 2) and c = 3 for ch across "hi" collect (list a b c ch))
; => ((1 2 3 #\h) (1 2 3 #\i))
(loop for i from 1 to 6 if (evenp i) collect i into evens and count t into n else sum i into odd end finally (return (list evens n odd)))
; => ((2 4 6) 3 9)
(list (loop for x in '(3 9 2) maximize x) (loop for x in '(3 9 2) minimize x))
; => (9 2)
(list (loop for x in '(1 3) always (oddp x)) (loop for x in '(1 2) never (evenp x)) (loop for x in '(1 2) thereis (and (evenp x) x)))
; => (T NIL 2)
(loop named outer for i from 1 do (loop for j from 1 to i when (= (* i j) 6) do (return-from outer (list i j))))
; => (3 2)
(loop for x in '((a . 1) (b . 2)) when (assoc 'b (list x)) return it)
; => (B . 2)
(let ((n 0)) (loop (when (> (incf n) 3) (return n))))
; => 4
(loop :for i :of-type fixnum :from 1 :until (> i 3) :nconc (list i i))
; => (1 1 2 2 3 3)
(let ((h (make-hash-table))) (setf (gethash 'a h) 1 (gethash 'b h) 2) (loop for k being the hash-keys of h using (hash-value v) collect (cons k v)))
; => ((A . 1) (B . 2))

;;; Conditions
(handler-case (error "bad ~a" 1) (warning () 'no) (error (e) (format nil "~a" e)))
; => "bad 1"
(list (handler-case (/ 1 (length nil)) (division-by-zero () 'div)) (handler-case (car (eval 1)) (type-error () 'type)))
; => (DIV TYPE)
(handler-case (values 1 2) (error () 'no))
; => 1 2
(handler-case 1 (:no-error (x) (list x)))
; => (1)
(define-condition too-big (error) ((size :initarg :size :reader size-of)) (:report (lambda (c s) (format s "~d is too big" (size-of c)))))
(handler-case (error 'too-big :size 5) (too-big (c) (list (size-of c) (princ-to-string c) (typep c 'error))))
; => (5 "5 is too big" T)
(handler-bind ((error (lambda (c) (invoke-restart 'use 42)))) (+ 1 (restart-case (error "x") (use (v) :report "Use it." v))))
; => 43
(handler-bind ((error (lambda (c) (invoke-restart 'skip)))) (restart-case (/ 1 (length nil)) (skip () 'skipped)))
; => SKIPPED
(let (log) (handler-case (handler-bind ((error (lambda (c) (push 'inner log)))) (error "x")) (error () (push 'outer log))))
; => (OUTER INNER)
(handler-case (handler-bind ((error (lambda (c) (car (eval 1))))) (handler-case (signal "x") (error () 'no)) (error "y")) (type-error () 'from-handler))
; => FROM-HANDLER
(list (signal "unheard") (ignore-errors (error "x")) (handler-bind ((warning #'muffle-warning)) (warn "w")))
; => (NIL NIL NIL)
(handler-bind ((error #'continue)) (cerror "Go on." "x") 'went-on)
; => WENT-ON
(list (handler-case (assert (= 1 2)) (error () 'failed)) (handler-case (ecase 3 (1 'a)) (type-error () 'none)))
; => (FAILED NONE)

;;; Structures
(defstruct point (x 0) y)
(let ((p (make-point :y 2))) (incf (point-x p)) (list p (point-p p) (point-p 1) (equalp p (copy-point p)) (type-of p)))
; => (#S(POINT :X 1 :Y 2) T NIL T POINT)
(defstruct (pixel (:include point) (:conc-name px-) (:constructor pixel (x colour))) colour)
(let ((p (pixel 1 'red))) (list (px-colour p) (point-x p) (px-y p) (point-p p)))
; => (RED 1 NIL T)

;;; Values, places and parameters at their edges
(let ((h (make-hash-table))) (not (not (gethash 1 h))))
; => NIL
(or (floor 7 2) 1)
; => 3
(+ 0 (floor 7 2))
; => 3
(funcall (lambda (&key a) a) :b 1 :allow-other-keys t)
; => NIL
(let ((a 5)) (loop with a = 1 and b = a return (list a b)))
; => (1 5)
(loop with n fixnum return n)
; => 0
(progn (define-modify-macro appendf (&rest args) append) (let ((l '(1))) (appendf l '(2)) l))
; => (1 2)
(progn (defun mid (l) (second l)) (defun set-mid (l v) (setf (second l) v)) (defsetf mid set-mid) (let ((l (list 1 2))) (setf (mid l) 5) l))
; => (1 5)
(flet (((setf f) (v l) (setf (car l) v))) (let ((l (list 1))) (setf (f l) 2) l))
; => (2)
(macrolet ((m (l) `(car ,l))) (let ((l (list 1))) (setf (m l) 2) l))
; => (2)
(let ((x 1)) `#(1 ,x))
; => #(1 1)
(funcall (coerce '(lambda (x) x) 'function) 1)
; => 1
(cond ((values 1 2)) (t 3))
; => 1
(progn (defun two (l) (second l)) (defsetf two (l) (new) `(progn (setf (second ,l) ,new) ,new)) (let ((l (list 1 2)) (n 0)) (setf (two l) (incf n)) (incf (two l)) (list l n)))
; => ((1 2) 1)
(progn (define-modify-macro multf (&optional (by 2)) *) (let ((v (vector 1 2)) (i -1)) (multf (aref v (incf i))) (multf (aref v 1) 5) (list v i)))
; => (#(2 10) 0)
(let ((l (list :a 1 :b 2 :c 3))) (list (remf l :b) (remf l :z) l))
; => (T NIL (:A 1 :C 3))
(multiple-value-list (funcall #'floor 7 2))
; => (3 1)
(multiple-value-list (apply #'floor '(7 2)))
; => (3 1)
(multiple-value-list (reduce #'floor '(7 2)))
; => (3)
(multiple-value-list (handler-case (floor 7 2) (error () 1)))
; => (3 1)
(multiple-value-list (restart-case (invoke-restart 'r) (r () (values 1 2))))
; => (1 2)
