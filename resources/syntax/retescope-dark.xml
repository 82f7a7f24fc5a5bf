<?xml version="1.0" encoding="UTF-8"?>
<!-- Blue and orange are left out: everywhere in the window they mean the semi and the full path. -->
<style-scheme id="retescope-dark" name="Retescope, dark" parent-scheme="Adwaita-dark" version="1.0">
  <style name="def:comment" foreground="#9a9996"/>
  <style name="def:string" foreground="#cdab8f"/>
  <style name="def:number" foreground="#ff938c"/>
  <style name="def:constant" foreground="#ff938c"/>
  <style name="def:identifier" foreground="#78e0a8"/>
  <style name="def:function" foreground="#dc8add"/>
  <style name="def:keyword" foreground="#ffffff" bold="true"/>
  <style name="bracket-match" background="#rgba(128,128,128,0.35)" bold="true"/>
</style-scheme>
