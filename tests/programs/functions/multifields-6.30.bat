(batch* "multifields.bat")
