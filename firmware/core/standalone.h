// What the board runs with no gateway: the paper's `robust` protocol over its own radio, with the ADC for a reading.
#pragma once

#include "sensor.h"

void standalone_start(struct sensor *sensor);
void standalone_tick(struct sensor *sensor);

// In molecules.
int16_t standalone_estimate(const struct sensor *sensor);
