# The speed workload: a square torus with six neighbours each.
duration: 20s
sample: 1s
topology: {kind: grid, nodes: 10000, neighbours: 6, torus: true}
readings: {uniform: [10, 30]}
protocol: {kind: resilient}
radio: {model: collision, latency: 20ms}
