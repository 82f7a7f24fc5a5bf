; Writing a file, and reading it back.
(printout t (open "notes.txt" out "w") " " (open "absent.txt" in) crlf)
(printout out "one \"two three\"" crlf 4.5 crlf)
(format out "%s%n" "last line")
(printout t (close out) " " (close out) " " (open "notes.txt" out "a") crlf)
(put-char out 65)
(printout t (close) " " (rename "notes.txt" "kept.txt") " " (open "kept.txt" in "r") crlf)
(printout t (create$ (read in) (read in) (read in) (readline in) (readline in) (get-char in)) crlf)
(printout t (get-char in) " " (read in) " " (readline in) " " (close in) " " (remove "kept.txt") " " (remove "kept.txt") crlf)
