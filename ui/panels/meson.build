widget_sources += files(
  'agenda-panel.c',
  'console-panel.c',
  'events-panel.c',
  'facts-panel.c',
  'goals-panel.c',
  'list-panel.c',
  'narration-bar.c',
  'notice-bar.c',
  'timeline.c',
)
