suites += {'property': [
  'test-clips-differential',
  'test-history',
  'test-joshua',
  'test-unifier',
]}
