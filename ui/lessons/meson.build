widget_sources += files(
  'chooser.c',
  'lesson-pane.c',
  'lesson.c',
  'plan.c',
)
