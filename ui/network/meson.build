widget_sources += files(
  'canvas.c',
  'exporter.c',
  'framing.c',
  'legend-popover.c',
  'minimap.c',
  'network-pane.c',
  'rule-chooser.c',
)
