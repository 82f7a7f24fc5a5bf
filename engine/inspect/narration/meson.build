engine_sources += files(
  'narrate-logic.c',
  'narrate-network.c',
  'narrate.c',
)
