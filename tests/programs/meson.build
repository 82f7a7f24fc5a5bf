suites += {'programs': [
  'test-programs',
]}
