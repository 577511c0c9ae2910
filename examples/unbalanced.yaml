# One-way links, on which plain consensus misses the mean. Compare with --set protocol.kind=robust.
duration: 20s

# Node 1 sends to three neighbours but hears only one.
topology:
  links: [[1, 2], [2, 3], [3, 4], [4, 1], [1, 3], [1, 4]]
  directed: true
readings: {values: [80, 10, 20, 10]}

# 'ratio' spreads a constant beside the reading and divides by it, which cancels the imbalance.
protocol: {kind: ratio}

expect:
  - {from: 10s, max_error: 10%}
