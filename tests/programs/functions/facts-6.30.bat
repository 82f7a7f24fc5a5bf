(batch* "facts.bat")
