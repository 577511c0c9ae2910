# The usual baseline: pairs of sensors exchange packets and average them. Compare with --set protocol.kind=basic.
duration: 20s
topology: {kind: small-world, nodes: 50, k: 3, rewire: 0.5}
readings: {uniform: [10, 30]}

protocol:
  kind: gossip-randomized    # or gossip-broadcast
  params: {mu: 2}            # exchanges that each sensor starts in a second

expect:
  - {from: 15s, max_error: 1%}
