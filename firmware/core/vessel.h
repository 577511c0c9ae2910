// Molecules, and the reaction algorithm of the paper's Appendix A on a grid of ticks: each reaction works off an
// unfinished fraction at its current rate, and fires when none is left. Rates hold for a tick, so nothing is divided.
#pragma once

#include "random.h"

#define MOST_SPECIES 16
#define MOST_REACTIONS 16
#define MOST_REACTANTS 4
#define MOST_CHANGES 6
#define MOST_KINDS 4
#define MOST_FIRINGS_PER_TICK 64

enum trouble {
    TROUBLE_TOO_MANY = 1, // a count would have left the range of int16_t
    TROUBLE_TOO_FAST = 2, // a rate reached MOST_FIRINGS_PER_TICK
};

struct change {
    uint8_t species;
    int8_t by;
};

struct reaction {
    struct fixed coefficient; // per tick
    uint8_t order;
    uint8_t reactants[MOST_REACTANTS]; // a species that is taken twice is listed twice, side by side
    uint8_t change_count;
    struct change changes[MOST_CHANGES];
    uint8_t pulses[MOST_KINDS]; // how many of each kind a firing sends

    // The vessel's own.
    struct fixed rate;
    struct fixed progress; // minus the unfinished fraction
    uint16_t reads;        // a bit for each reactant
    uint16_t fired;        // a running total
    bool sends;
    bool is_stale;
};

struct vessel {
    int16_t counts[MOST_SPECIES]; // below zero is a debt, which reacts as zero
    struct reaction reactions[MOST_REACTIONS];
    uint8_t reaction_count;
    bool is_stochastic;
    uint16_t held;    // a bit for each species that reactions and pulses must not change
    uint16_t changed; // a bit for each species that has changed since the rates were found
    uint8_t trouble;
    uint32_t firings;
    struct random random;
};

// Called for each firing of a reaction that sends pulses.
typedef void vessel_sender(const struct reaction *reaction);

// Call this once the reactions are filled in and the generator is seeded.
void vessel_start(struct vessel *vessel);
void vessel_tick(struct vessel *vessel, vessel_sender *send);

void vessel_set(struct vessel *vessel, uint8_t species, int16_t count);
void vessel_add(struct vessel *vessel, uint8_t species, int16_t count);

// Adds the molecules that pulses bring, unless the species is held.
void vessel_receive(struct vessel *vessel, uint8_t species, uint16_t count);
