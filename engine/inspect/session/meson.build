engine_sources += files(
  'control.c',
  'host.c',
  'journal.c',
  'replay.c',
  'saved.c',
  'session.c',
  'turn.c',
  'worker.c',
)
