# As field, but with thirty neighbours each. The latency falls as the degree rises, to keep the same share in flight.
duration: 20s
sample: 1s
topology: {kind: lattice, nodes: 2000, k: 15}
readings: {uniform: [10, 30]}
protocol: {kind: resilient}
radio: {model: collision, latency: 4ms}
