(batch* "numbers.bat")
