benchmarks = [
  'bench-history',
  'bench-network',
  'bench-window',
]
