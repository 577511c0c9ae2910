#include "air.h"

#include "port.h"

struct ring radio_in;

int air_classify(const struct air *air, uint16_t width)
{
    for (int kind = 0; kind < air->kind_count; kind++) {
        if (width >= air->kinds[kind].narrowest && width < air->kinds[kind].too_wide)
            return kind;
    }
    return -1;
}

// Without the random delay, periodic pulses from two boards would lock in phase and collide for ever.
void air_send(struct air *air, const struct reaction *reaction, struct random *random)
{
    for (unsigned kind = 0; kind < air->kind_count; kind++) {
        for (unsigned left = reaction->pulses[kind]; left > 0; left--) {
            unsigned due = air->now + fixed_share(random_next(random), air->dither_ticks);
            uint8_t *waiting = &air->waiting[due % MOST_DITHER_TICKS][kind];
            if (*waiting == UINT8_MAX)
                air->unsent++;
            else
                ++*waiting;
        }
    }
}

void air_tick(struct air *air, struct vessel *vessel)
{
    while (!ring_is_empty(&radio_in)) {
        int kind = air_classify(air, ring_take(&radio_in));
        if (kind < 0) {
            air->rejected++;
        } else {
            air->heard++;
            vessel_receive(vessel, air->kinds[kind].species, 1);
        }
    }

    uint8_t *waiting = air->waiting[air->now++ % MOST_DITHER_TICKS];
    for (unsigned kind = 0; kind < air->kind_count; kind++) {
        for (; waiting[kind] > 0; waiting[kind]--) {
            uint16_t delay = fixed_share(random_next(&vessel->random), COUNTS_PER_TICK);
            if (!port_radio_send(air->kinds[kind].width, delay))
                air->unsent++;
        }
    }
}
