(batch* "strings.bat")
