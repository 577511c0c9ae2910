# A hundred sensors agree on their mean temperature over a radio with collisions, while some are switched off.
duration: 20s

# A ring in which each sensor has three neighbours on each side, and half of the links are moved at random.
topology: {kind: small-world, nodes: 100, k: 3, rewire: 0.5}

# The first ten sensors stand by a furnace. The mean is 25 with them, and 20 without.
readings: {values: [70, 70, 70, 70, 70, 70, 70, 70, 70, 70], default: 20}

# 'resilient' counts its neighbours by their beacons and keeps feeding in its reading, so it recovers from losses.
protocol: {kind: resilient}

# Pulses that overlap at a receiver destroy each other.
radio: {model: collision}

events:
  - {at: 8s, remove: 1..10}

# The run exits with code 1 if the mean estimate strays further than this from the true mean.
expect:
  - {from: 17s, mean_error: 10%}
