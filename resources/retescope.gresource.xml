<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/retescope/Retescope">
    <file>style.css</file>
    <file>style-dark.css</file>
    <file>css/window.css</file>
    <file>icons/scalable/actions/rs-step-back-symbolic.svg</file>
    <file>icons/scalable/actions/rs-step-symbolic.svg</file>
    <file>icons/scalable/actions/rs-continue-back-symbolic.svg</file>
    <file>icons/scalable/actions/rs-continue-symbolic.svg</file>
    <file>ui/breakpoint-dialog.ui</file>
    <file>ui/command-palette.ui</file>
    <file>ui/console-panel.ui</file>
    <file>ui/debugger-page.ui</file>
    <file>ui/inspector.ui</file>
    <file>ui/narration-bar.ui</file>
    <file>ui/notice-bar.ui</file>
    <file>ui/preferences.ui</file>
    <file>ui/program-view.ui</file>
    <file>ui/run-controls.ui</file>
    <file>ui/start-page.ui</file>
    <file>ui/tokens-view.ui</file>
    <file>ui/unification-view.ui</file>
    <file>ui/window.ui</file>
    <file alias="icons/scalable/apps/io.github.retescope.Retescope.svg">data/icons/io.github.retescope.Retescope.svg</file>
  </gresource>
</gresources>
