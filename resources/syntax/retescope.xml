<?xml version="1.0" encoding="UTF-8"?>
<!-- Blue and orange are left out: everywhere in the window they mean the semi and the full path. -->
<style-scheme id="retescope" name="Retescope, light" parent-scheme="Adwaita" version="1.0">
  <style name="def:comment" foreground="#6f6e75"/>
  <style name="def:string" foreground="#865e3c"/>
  <style name="def:number" foreground="#a51d2d"/>
  <style name="def:constant" foreground="#a51d2d"/>
  <style name="def:identifier" foreground="#1b7a4b"/>
  <style name="def:function" foreground="#613583"/>
  <style name="def:keyword" foreground="#241f31" bold="true"/>
  <style name="bracket-match" background="#rgba(128,128,128,0.35)" bold="true"/>
</style-scheme>
