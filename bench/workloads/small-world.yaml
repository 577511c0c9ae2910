# As field, but half of the links lead anywhere, so every region borders on every other.
duration: 20s
sample: 1s
topology: {kind: small-world, nodes: 10000, k: 3, rewire: 0.5}
readings: {uniform: [10, 30]}
protocol: {kind: resilient}
radio: {model: collision, latency: 20ms}
