; The same calls as in numbers.bat, with 6.30's results.
(batch* "numbers.bat")
