ui_tests = [
  'test-accessibility',
  'test-debugging',
  'test-editor',
  'test-network',
  'test-random-actions',
  'test-stepping',
  'test-teaching',
  'test-why-panel',
]

ui_support_sources = files(
  'support/harness.c',
  'support/timing.c',
)
