<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/retescope/Retescope">
    <file>lesson-pane.ui</file>
    <file alias="css/lessons.css">lessons.css</file>
  </gresource>
  <gresource prefix="/io/github/retescope/Retescope/lessons">
    <file>01-patterns.lesson</file>
    <file>02-joins.lesson</file>
    <file>03-sharing.lesson</file>
    <file>04-negation.lesson</file>
    <file>05-agenda.lesson</file>
    <file>06-trail.lesson</file>
    <file>07-universal.lesson</file>
    <file>08-bucket.lesson</file>
    <file>09-dispatch.lesson</file>
    <file>10-slow.lesson</file>
  </gresource>
</gresources>
