suites += {'property': [
  'test-clips-differential',
  'test-history',
  'test-joshua-backward',
  'test-joshua-beliefs',
  'test-joshua-forward',
  'test-unifier',
]}
