# The smallest consensus: two sensors that read 500 and 300 settle at 400.
duration: 5s
topology: {links: [[1, 2]]}
readings: {values: [500, 300]}

# Each sensor broadcasts its molecules and drains as many as it sends. Nothing is lost on the ideal radio.
protocol: {kind: basic, scale: 10}

expect:
  - {from: 3s, max_error: 1%}
