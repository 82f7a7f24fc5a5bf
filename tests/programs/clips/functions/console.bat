; `read` skips blank lines, and drops the rest of the line that it reads from.
(printout t "Name? " (read) crlf)
(printout t (create$ (readline) (read t) (read stdin) (read-number) (readline) (read)) crlf)
