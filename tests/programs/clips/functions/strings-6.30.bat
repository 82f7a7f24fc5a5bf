; The same calls as in strings.bat, with 6.30's results.
(batch* "strings.bat")
