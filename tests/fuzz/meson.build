suites += {'fuzz': [
  'test-fuzz',
]}

fuzzers = [
  'fuzz-clips',
  'fuzz-joshua',
  'fuzz-unifier',
]
