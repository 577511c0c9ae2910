#include "standalone.h"

#include "port.h"
#include "protocol.h"

enum { SPECIES_S, SPECIES_Y, SPECIES_Z };

#define LAMBDA 20
#define WARM_UP_TICKS (8 * TICKS_PER_SECOND)
#define TICKS_PER_READING 128
#define PER_SECOND(above, below) FIXED_RATIO(above, (uint64_t)(below)*TICKS_PER_SECOND)
#define KIND(species, us)                                                                                              \
    {                                                                                                                  \
        species, COUNTS_OF_US(us), COUNTS_OF_US((us)-TOLERANCE_US), COUNTS_OF_US((us) + TOLERANCE_US)                  \
    }

// src/Chemistry/Protocols/robust.rxn with its defaults: delta 1/10, lambda 20 and kappa 1.
// clang-format off
static const struct reaction robust[] = {
    {PER_SECOND(1, 1),      .order = 1, {SPECIES_S},            .pulses = {1, 0}},
    {PER_SECOND(1, LAMBDA), .order = 2, {SPECIES_S, SPECIES_Y}, .change_count = 1, {{SPECIES_S, -1}}},
    {PER_SECOND(LAMBDA, 1), .order = 0,                         .pulses = {0, 1}},
    {PER_SECOND(1, 1),      .order = 1, {SPECIES_Y},            .change_count = 1, {{SPECIES_Y, -1}}},
    {PER_SECOND(1, 10),     .order = 1, {SPECIES_Z},            .change_count = 1, {{SPECIES_S, 1}}},
    {PER_SECOND(1, 10),     .order = 1, {SPECIES_S},            .change_count = 1, {{SPECIES_S, -1}}},
};
// clang-format on

static const struct pulse_kind kinds[] = {KIND(SPECIES_S, 200), KIND(SPECIES_Y, 100)};

static uint16_t age; // in ticks; it may wrap, since the warm-up ends only once

void standalone_start(struct sensor *sensor)
{
    sensor_clear(sensor);
    __builtin_memcpy(sensor->vessel.reactions, robust, sizeof robust);
    sensor->vessel.reaction_count = sizeof robust / sizeof *robust;
    __builtin_memcpy(sensor->air.kinds, kinds, sizeof kinds);
    sensor->air.kind_count = sizeof kinds / sizeof *kinds;
    sensor->air.dither_ticks = TICKS_PER_SECOND / LAMBDA;

    // S is held at the reading until Y has counted the neighbours. Otherwise the drain starts late and S overshoots.
    sensor->vessel.held = 1U << SPECIES_S;
    age = 0;
    sensor_start(sensor, port_identity(), port_adc(), START_RADIO);
}

void standalone_tick(struct sensor *sensor)
{
    struct vessel *vessel = &sensor->vessel;
    if (++age % TICKS_PER_READING != 1)
        return;
    int16_t reading = (int16_t)((fixed_share((uint16_t)(port_adc() << 4), 2 * FULL_SCALE) + 1) / 2);
    vessel_set(vessel, SPECIES_Z, reading);
    if (age > WARM_UP_TICKS)
        vessel->held = 0;
    else if (vessel->held)
        vessel_set(vessel, SPECIES_S, reading);
}

int16_t standalone_estimate(const struct sensor *sensor) { return sensor->vessel.counts[SPECIES_S]; }
