// All that the portable core asks of the hardware.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "ring.h"

#define TICKS_PER_SECOND 1024U
#define COUNTS_PER_TICK 976U // of the timer, which also measures pulses
#define CYCLES_PER_COUNT 8U
#define COUNTS_PER_SECOND ((uint32_t)TICKS_PER_SECOND * COUNTS_PER_TICK)
#define COUNTS_OF_US(us) ((uint16_t)(((us) * (uint64_t)COUNTS_PER_SECOND + 500000) / 1000000))

enum feature {
    FEATURE_RADIO = 1,
    FEATURE_CRYSTAL = 2,
    FEATURE_SIMULATED = 4,
};

// Bytes from and to the serial line. The port fills the first and drains the second.
extern struct ring line_in, line_out;

// The widths, in timer counts, of the pulses that the receiver has measured.
extern struct ring radio_in;

void port_start(void);
uint8_t port_features(void);

// Differs between boards, so that they do not all draw the same numbers.
uint16_t port_identity(void);

uint16_t port_ticks(void);

// Sleeps unless the tick count has moved on from `seen`, and returns for how many timer counts it slept.
uint16_t port_idle(uint16_t seen);

// Says that line_out has bytes.
void port_line_wake(void);

// The latest conversion, 0 to 4095.
uint16_t port_adc(void);

void port_radio_power(bool on);

// Queues a pulse to start `delay` counts after the transmitter is next free. False if the queue is full.
bool port_radio_send(uint16_t width, uint16_t delay);
