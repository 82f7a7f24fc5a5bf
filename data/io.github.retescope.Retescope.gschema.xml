<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="retescope">
  <enum id="io.github.retescope.Retescope.Occurs">
    <value nick="check" value="0"/>
    <value nick="deferred" value="1"/>
    <value nick="off" value="2"/>
  </enum>
  <enum id="io.github.retescope.Retescope.ClipsVersion">
    <value nick="6.4" value="0"/>
    <value nick="6.30" value="1"/>
  </enum>
  <enum id="io.github.retescope.Retescope.Style">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="2"/>
  </enum>
  <schema id="io.github.retescope.Retescope" path="/io/github/retescope/Retescope/">
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>Width of a new window</summary>
    </key>
    <key name="window-height" type="i">
      <default>720</default>
      <summary>Height of a new window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether a new window is maximized</summary>
    </key>
    <key name="pane-shares" type="a{sd}">
      <default>{}</default>
      <summary>Where each divider was dragged to, as a fraction of its pane</summary>
    </key>
    <key name="style" enum="io.github.retescope.Retescope.Style">
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
    <key name="wrap-source" type="b">
      <default>false</default>
      <summary>Wrap long lines in the source</summary>
    </key>
    <key name="play-speed" type="d">
      <range min="0.25" max="60"/>
      <default>1</default>
      <summary>Steps a second while playing</summary>
    </key>
    <key name="force-full" type="b">
      <default>false</default>
      <summary>Take the full-unification path at every node</summary>
    </key>
    <key name="occurs" enum="io.github.retescope.Retescope.Occurs">
      <default>'check'</default>
      <summary>When the occurs check is made</summary>
    </key>
    <key name="clips-version" enum="io.github.retescope.Retescope.ClipsVersion">
      <default>'6.4'</default>
      <summary>The version of CLIPS to behave as</summary>
    </key>
    <key name="history-budget" type="u">
      <range min="1" max="65536"/>
      <default>2048</default>
      <summary>Memory for the history of a run, in MiB</summary>
    </key>
    <key name="recent-programs" type="aaay">
      <default>[]</default>
      <summary>The files of recently opened programs, newest first</summary>
    </key>
  </schema>
</schemalist>
