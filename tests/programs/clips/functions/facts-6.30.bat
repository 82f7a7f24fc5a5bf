; The same calls as in facts.bat, with 6.30's results.
(batch* "facts.bat")
