suites += {'cli': [
  'test-reports',
  'test-run',
]}
