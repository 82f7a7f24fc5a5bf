; The same calls as in multifields.bat, with 6.30's results.
(batch* "multifields.bat")
