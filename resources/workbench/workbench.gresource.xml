<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/retescope/Retescope">
    <file>workbench-page.ui</file>
    <file alias="css/workbench.css">workbench.css</file>
  </gresource>
</gresources>
