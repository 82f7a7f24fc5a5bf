suites += {'fuzz': [
  'test-fuzz',
]}

fuzzers = [
  'fuzz-clips',
  'fuzz-debugger',
  'fuzz-joshua',
  'fuzz-unifier',
]
