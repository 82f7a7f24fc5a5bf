<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-joshua">
    <comment>Joshua program</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.joshua"/>
  </mime-type>
  <mime-type type="text/x-clips">
    <comment>CLIPS program</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.clp"/>
  </mime-type>
  <mime-type type="application/x-retescope-run">
    <comment>Retescope saved run</comment>
    <glob pattern="*.retescope"/>
  </mime-type>
  <mime-type type="text/x-retescope-lesson">
    <comment>Retescope lesson</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.lesson"/>
    <magic>
      <match type="string" offset="0" value="@lesson "/>
    </magic>
  </mime-type>
</mime-info>
