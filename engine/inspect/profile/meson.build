engine_sources += files(
  'advice.c',
  'blame.c',
  'compare.c',
  'measures.c',
  'profile.c',
  'sampler.c',
  'sharing.c',
  'tally.c',
)
