;;; The expected values are those that SBCL 2.2.9 gives.

;;; Numbers
(list (+) (*) (- 5) (/ 4) (/ 6 4) (+ 1/2 1/3) (* 2/3 3) (+ 1 0.5) (- 10 1 2) (1+ 1/2))
; => (0 1 -5 1/4 3/2 5/6 2 1.5 7 3/2)
(list (+ 4611686018427387903 1) (* 3037000499 3037000499) (- -4611686018427387904 1))
; => (4611686018427387904 9223372030926249001 -4611686018427387905)
(list (= 1 1.0) (eql 1 1.0) (< 1 2 3) (< 1 3 2) (/= 1 2 1) (>= 3 3 1/2) (max 1 5/2) (min 2 1) (abs -1/2) (signum -3))
; => (T NIL T NIL NIL T 5/2 1 1/2 -1)
(mapcar (lambda (f) (list (funcall f 7 2) (funcall f -7 2) (funcall f 5/2) (funcall f -1.5))) '(floor ceiling truncate round))
; => ((3 -4 2 -2) (4 -3 3 -1) (3 -3 2 -1) (4 -4 2 -2))
(list (mod -7 2) (rem -7 2) (mod 7 -2) (mod 5.5 2) (gcd 12 18) (lcm 4 6) (isqrt 24) (numerator 6/4) (denominator 6/4))
; => (1 -1 -1 1.5 6 12 4 3 2)
(list (expt 2 10) (expt 2 -2) (expt 2/3 2) (expt 2.0 3) (sqrt 16) (float 1/4) (log 8 2) (exp 0))
; => (1024 1/4 4/9 8.0 4.0 0.25 3.0 1.0)
(list (logand 12 10) (logior 12 10) (logxor 12 10) (lognot 0) (ash 1 10) (ash -8 -1) (logcount 7) (logbitp 1 2))
; => (8 14 6 -1 1024 -4 3 T)
(list (evenp 2) (oddp -3) (zerop 0.0) (plusp 0) (minusp -1/2) (< -1 (random 10) 10))
; => (T T T NIL T T)

;;; Lists
(list (cadr '(1 2)) (cddddr '(1 2 3 4 5)) (caadr '(1 (2))) (car nil) (fifth '(1 2 3 4 5)) (nth 9 '(1)) (nthcdr 1 '(1 2)))
; => (2 (5) 2 NIL 5 NIL (2))
(list (list* 1 2 '(3)) (append '(1) nil '(2) 3) (append) (last '(1 2 3)) (last '(1 2 3) 2) (butlast '(1 2 3)) (revappend '(2 1) '(3)))
; => ((1 2 3) (1 2 . 3) NIL (3) (2 3) (1 2) (1 2 3))
(let ((a (list 1))) (nconc a nil (list 2)) (list a (make-list 2 :initial-element 'x) (acons 'k 1 nil) (copy-tree '((1) . 2))))
; => ((1 2) (X X) ((K . 1)) ((1) . 2))
(list (mapcar #'+ '(1 2 3) '(10 20)) (mapcan (lambda (x) (and (oddp x) (list x x))) '(1 2 3)) (maplist #'length '(a b)))
; => ((11 22) (1 1 3 3) (2 1))
(list (member 2 '(1 2 3)) (member '(1) '((1))) (member '(1) '((1)) :test #'equal) (member-if #'evenp '(1 2)) (member 1 '((1 a)) :key #'car))
; => ((2 3) NIL ((1)) (2) ((1 A)))
(list (assoc 'b '((a . 1) nil (b . 2))) (rassoc 1 '((a . 1))) (assoc "x" '(("x" . 1)) :test #'string=) (assoc-if #'numberp '((1))))
; => ((B . 2) (A . 1) ("x" . 1) (1))
(mapcar (lambda (s) (sort s #'<)) (list (union (list 1 2) (list 2 3)) (intersection '(1 2 3) '(2 3 4)) (set-difference '(1 2 3) '(2)) (set-exclusive-or '(1 2) '(2 3))))
; => ((1 2 3) (2 3) (1 3) (1 3))
(list (subsetp '(1) '(1 2)) (subsetp '(3) '(1)) (adjoin 1 '(1)) (subst 'x 'a '(a (b a) . a)) (sublis '((a . 1) (b . 2)) '(a (b c))))
; => (T NIL (1) (X (B X) . X) (1 (2 C)))

;;; Sequences
(list (length "héllo") (length #(1 2)) (reverse "abc") (reverse '(1 2)) (subseq '(1 2 3) 1) (subseq "hello" 1 3) (elt '(a b) 1))
; => (5 2 "cba" (2 1) (2 3) "el" B)
(list (concatenate 'string "a" '(#\b) "c") (concatenate 'list #(1) '(2)) (coerce "ab" 'list) (coerce '(1) 'vector) (coerce 1 'float) (map 'string #'char-upcase "ab"))
; => ("abc" (1 2) (#\a #\b) #(1) 1.0 "AB")
(list (find 2 '(1 2)) (find-if #'evenp '(2 4) :from-end t) (position #\l "hello") (position 1 '(1 2 1) :start 1) (count-if-not #'evenp '(1 2 3)))
; => (2 4 2 2 2)
(list (remove 1 '(1 2 1)) (remove 1 '(1 2 1) :count 1 :from-end t) (remove-if-not #'alpha-char-p "a1b") (delete 3 (list 1 5) :test #'<) (substitute 0 1 '(1 2)))
; => ((2) (1 2) "ab" (1) (0 2))
(list (remove-duplicates '(a b a c)) (remove-duplicates '(a b a c) :from-end t) (remove-duplicates '((1) (2) (1)) :test #'equal))
; => ((B A C) (A B C) ((2) (1)))
(list (reduce #'+ '(1 2 3)) (reduce #'+ nil) (reduce #'list '(1 2 3) :from-end t :initial-value 0) (reduce #'max '((1) (5)) :key #'car))
; => (6 0 (1 (2 (3 0))) 5)
(list (some #'evenp '(1 2)) (every #'< '(1 2) '(2 3)) (notany #'evenp '(1)) (notevery #'evenp '(2)) (every #'evenp nil))
; => (T T T NIL T)
(list (sort (list 3 1 2) #'<) (stable-sort (list '(1 b) '(0 z) '(1 a)) #'< :key #'car) (sort (vector 2 1) #'<) (search "lo" "hello") (mismatch "abc" "abd"))
; => ((1 2 3) ((0 Z) (1 B) (1 A)) #(1 2) 3 2)
(let ((a (make-array '(2 3) :initial-element 0)) (v (make-array 2 :initial-contents '(a b)))) (setf (aref a 1 2) 5 (svref v 0) 'z) (list (aref a 1 2) (aref a 0 2) (array-dimension a 1) v))
; => (5 0 3 #(Z B))

;;; Strings, characters and symbols
(list (string= "abc" "xbcd" :start1 1 :start2 1 :end2 3) (string< "xab" "ac" :start1 1))
; => (T 2)
(list (string= "a" "a") (string= 'a "A") (string-equal "a" "A") (string< "abc" "abd") (string> "a" "b") (string<= "a" "a") (string/= "a" "ab"))
; => (T T T 2 NIL 1 1)
(list (string-upcase 'ab) (string-downcase "AB") (string-capitalize "two-part WORDS") (string-trim " " " a b ") (string #\a) (symbol-name :key) (make-string 2 :initial-element #\-))
; => ("AB" "ab" "Two-Part Words" "a b" "a" "KEY" "--")
(list (parse-integer " 42 ") (parse-integer "7up" :junk-allowed t) (parse-integer "ff" :radix 16) (read-from-string "(a 1)"))
; => (42 7 255 (A 1))
(list (char "abc" 1) (char-code #\A) (code-char 97) (char< #\a #\b) (char-equal #\a #\A) (digit-char-p #\7) (digit-char 3) (upper-case-p #\a))
; => (#\b 65 #\a T T 7 #\3 NIL)
(list (intern "FOO") (intern "K" :keyword) (eq (gensym) (gensym)) (boundp 'nosuch) (and (fboundp 'car) t) (keywordp :a) (symbolp nil))
; => (FOO :K NIL NIL T T T)

;;; Types and equality
(list (equal '(1 "a") '(1 "a")) (equal 1 1.0) (equalp '(1 "A") '(1.0 "a")) (eq (list 1) (list 1)) (atom nil) (listp 1) (functionp #'car))
; => (T NIL T NIL T NIL T)
(list (typep 5 '(integer 1 5)) (typep 5 '(integer 1 (5))) (typep 'a '(member a b)) (typep 2 '(and number (not float) (satisfies evenp))) (typep nil 'list))
; => (T NIL T T T)
(list (funcall (complement #'evenp) 1) (funcall (constantly 3) 'x) (identity 1))
; => (T 3 1)

;;; Hash tables
(let ((h (make-hash-table :test #'equal))) (dotimes (i 200) (setf (gethash (list i) h) i) (remhash (list (- i 30)) h)) (list (hash-table-count h) (gethash '(170) h) (gethash '(169) h) (loop for v being the hash-values of h sum v)))
; => (30 170 NIL 5535)
(let ((h (make-hash-table :test #'equal))) (setf (gethash '(1 "a") h) 'x) (incf (gethash 'n h 0)) (list (multiple-value-list (gethash (list 1 "a") h)) (multiple-value-list (gethash 2 h)) (remhash 'n h) (hash-table-count h)))
; => ((X T) (NIL NIL) T 1)
(let ((h (make-hash-table)) all) (dotimes (i 3) (setf (gethash i h) (list i))) (maphash (lambda (k v) (push (cons k v) all)) h) (clrhash h) (list all (hash-table-count h)))
; => (((2 2) (1 1) (0 0)) 0)

;;; Streams
(with-output-to-string (s) (princ "a" s) (prin1 "b" s) (print 'c s) (fresh-line s) (fresh-line s) (write-line "d" s) (write-char #\e s) (terpri s))
; => "a\"b\"\nC \nd\ne\n"
(with-output-to-string (*standard-output*) (format t "a~&b") (princ 1))
; => "a\nb1"
(list (remove-duplicates '(a b a c b b) :start 1 :end 5) (let* ((a (list (cons 'k (list 1)))) (c (copy-alist a))) (list (eq (car a) (car c)) (eq (cdar a) (cdar c)))))
; => ((A A C B B) (NIL T))

;;; Changing sequences, and the rarer arguments
(char (symbol-name (gensym)) 0)
; => #\G
(some #'floor '(7) '(2))
; => 3
(let ((v (make-array 0 :adjustable t :fill-pointer 0))) (vector-push-extend 1 v) (vector-push-extend 2 v) (list v (length v) (vector-pop v)))
; => (#(1) 2 2)
(array-dimensions (make-array '(2 3)))
; => (2 3)
(aref #2A((1 2) (3 4)) 1 0)
; => 3
(with-input-from-string (s "1 (a b) c") (list (read s) (read s) (read s) (read s nil :eof)))
; => (1 (A B) C :EOF)
(let ((l (list :a 1 :b 2))) (remf l :a) l)
; => (:B 2)
(progn (setf (get 'a 'b) 1) (remprop 'a 'b) (get 'a 'b))
; => NIL
(replace (list 1 2 3) '(a b))
; => (A B 3)
(fill (list 1 2 3) 0 :start 1)
; => (1 0 0)
(merge 'list (list 1 3) (list 2 4) #'<)
; => (1 2 3 4)
(let ((l (list 1 2 3))) (setf (subseq l 0 2) '(a b)) l)
; => (A B 3)
(let ((h (make-hash-table :test 'equalp))) (setf (gethash "A" h) 1) (gethash "a" h))
; => 1 T
(fround 2.5)
; => 2.0 0.5
(ffloor 2.5)
; => 2.0 0.5
(rational 0.5)
; => 1/2
(rationalize 0.1)
; => 1/10
(integer-length 255)
; => 8
(coerce "a" 'character)
; => #\a
(digit-char-p #\f 16)
; => 15
(digit-char 11 16)
; => #\B
(char/= #\a #\b #\a)
; => NIL
(string-upcase "hello" :start 1 :end 3)
; => "hELlo"
(search "lo" "hello" :start1 1)
; => 4
(mismatch "abcd" "abxd" :from-end t)
; => 3
(mismatch "xabc" "abd" :start1 1)
; => 3
(nsubst 1 'a (list 'a 'b))
; => (1 B)
(tailp nil '(1))
; => T
(list-length (let ((l (list 1))) (setf (cdr l) l)))
; => NIL
(tree-equal '("a") '("a") :test #'equal)
; => T
(map-into (list 1 2) #'+ '(1 2) '(3 4))
; => (4 6)
(make-sequence 'list 2 :initial-element 1)
; => (1 1)
(progn (defvar *u* 1) (makunbound '*u*) (boundp '*u*))
; => NIL
(both-case-p #\a)
; => T
(read-from-string "a b")
; => A 2
(read-from-string "a b" nil nil :start 2)
; => B 3
(sleep 0)
; => NIL
(random 1 (make-random-state t))
; => 0
(sinh 0.0)
; => 0.0
(logtest 1 3)
; => T
(mapcar #'rational '(0.0 -0.75 3.0 1e18))
; => (0 -3/4 3 1000000000000000000)
(mapcar #'rationalize '(0.0 -0.3 3.14159 1e-3 0.3333333333333333))
; => (0 -3/10 314159/100000 1/1000 1/3)
(let ((v (make-array 5 :fill-pointer 2 :initial-element 1))) (list (length v) (aref v 4) (vector-push 7 v) (map 'list #'1+ v) (reverse v) (sort v #'>) (loop for x across v sum x) (vectorp v) (equalp v #(7 1 1)) (array-dimension v 0) (subseq v 1)))
; => (2 1 2 (2 2 8) #(7 1 1) #(7 1 1) 9 T T 5 #(1 1))
(let ((v (make-array 1 :fill-pointer t))) (list (vector-push 1 v) (progn (setf (fill-pointer v) 0) (length v))))
; => (NIL 0)
(let ((v (make-array 0 :fill-pointer 0 :adjustable t))) (dotimes (i 100) (vector-push-extend i v)) (setf (elt v 3) 'a) (list (position 'a v) (length (remove 'a v)) (typep v 'vector)))
; => (3 99 T)
(with-input-from-string (s (format nil "ab~%cd")) (list (read-char s) (peek-char nil s) (read-line s) (multiple-value-list (read-line s)) (read-line s nil) (read-char s nil :e)))
; => (#\a #\b "b" ("cd" T) NIL :E)
(with-input-from-string (*standard-input* "1 2") (+ (read) (read)))
; => 3
(search "ab" "xabab" :from-end t :end2 4)
; => 1
(mismatch '(1 2 3) '(9 2 3) :from-end t)
; => 1
(replace (vector 1 2 3 4) #(a b c) :start1 1 :start2 1)
; => #(1 B C 4)
(let ((v (vector 1 2 3 4))) (replace v v :start1 1))
; => #(1 1 2 3)
(fill (vector 1 2 3) 0 :end 2)
; => #(0 0 3)
(merge 'vector (vector '(1 a) '(2 a)) (vector '(1 b)) #'< :key #'car)
; => #((1 A) (1 B) (2 A))
(list (list-length nil) (list-length '(1 2 3)))
; => (0 3)
(list (char "héllo" 2) (length "héllo") (string-upcase "héllo" :end 2))
; => (#\l 5 "HÉllo")
(nconc (list 1 2) (list 3) nil (list 4))
; => (1 2 3 4)
(list (integer-length -1) (integer-length 0) (integer-length -129))
; => (0 0 8)
(sublis '((1 . one)) '("a" ("bb")) :key (lambda (x) (and (stringp x) (length x))))
; => (ONE ("bb"))
(let ((s (gensym "X"))) (list (eq s (intern (symbol-name s))) (symbolp s) (keywordp s)))
; => (NIL T NIL)
