<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/retescope/Retescope">
    <file alias="ui/network-pane.ui">network-pane.ui</file>
    <file alias="ui/profile-panel.ui">profile-panel.ui</file>
    <file alias="css/network.css">network.css</file>
  </gresource>
</gresources>
