// Pulses over the board's own radio: dithered on the way out, and classed by width on the way in.
#pragma once

#include "vessel.h"

#define MOST_DITHER_TICKS 64

// Widths are in timer counts. A pulse is of this kind if narrowest <= its width < too_wide.
struct pulse_kind {
    uint8_t species;
    uint16_t width, narrowest, too_wide;
};

struct air {
    struct pulse_kind kinds[MOST_KINDS];
    uint8_t kind_count;
    uint8_t dither_ticks;
    uint8_t now;
    uint8_t waiting[MOST_DITHER_TICKS][MOST_KINDS]; // pulses by the tick in which they go out
    uint16_t heard, rejected, unsent;               // running totals
};

// The kind of a pulse, or -1 if it fits none.
int air_classify(const struct air *air, uint16_t width);

void air_send(struct air *air, const struct reaction *reaction, struct random *random);

// Hands the vessel what the receiver has measured, and the transmitter what is due.
void air_tick(struct air *air, struct vessel *vessel);
