<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/retescope/Retescope">
    <file>css/editor.css</file>
    <file>syntax/clips.lang</file>
    <file>syntax/joshua.lang</file>
    <file>ui/find-bar.ui</file>
    <file>ui/source-page.ui</file>
    <file>ui/source-pane.ui</file>
  </gresource>
</gresources>
