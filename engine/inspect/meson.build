engine_sources += files(
  'check.c',
  'describe.c',
  'event.c',
  'goals.c',
  'info.c',
  'list.c',
  'loop.c',
  'memory.c',
  'moves.c',
  'network.c',
  'pattern.c',
  'state.c',
  'step.c',
  'timeline.c',
)

subdir('breakpoints')
subdir('embed')
subdir('narration')
subdir('profile')
subdir('session')
subdir('why')
subdir('workbench')
