#include "vessel.h"

// The chip shifts one place at a time.
static const uint16_t bit_of[MOST_SPECIES] = {0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
                                              0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};

void vessel_set(struct vessel *vessel, uint8_t species, int16_t count)
{
    vessel->counts[species] = count;
    vessel->changed |= bit_of[species];
}

void vessel_add(struct vessel *vessel, uint8_t species, int16_t count)
{
    int16_t before = vessel->counts[species];
    if (count > 0 ? before > INT16_MAX - count : before < INT16_MIN - count)
        vessel->trouble |= TROUBLE_TOO_MANY;
    else
        vessel_set(vessel, species, (int16_t)(before + count));
}

void vessel_receive(struct vessel *vessel, uint8_t species, uint16_t count)
{
    if (count == 0 || (vessel->held & bit_of[species]))
        return;
    if (count > INT16_MAX)
        vessel->trouble |= TROUBLE_TOO_MANY;
    else
        vessel_add(vessel, species, (int16_t)count);
}

void vessel_start(struct vessel *vessel)
{
    for (uint8_t r = 0; r < vessel->reaction_count; r++) {
        struct reaction *reaction = &vessel->reactions[r];
        for (uint8_t i = 0; i < reaction->order; i++)
            reaction->reads |= bit_of[reaction->reactants[i]];
        for (uint8_t kind = 0; kind < MOST_KINDS; kind++)
            reaction->sends |= reaction->pulses[kind] != 0;
        reaction->is_stale = true;

        // If every sensor first fired at exactly 1/rate, all would drain before any had heard a pulse.
        if (vessel->is_stochastic)
            random_subtract_exponential(&vessel->random, &reaction->progress);
        else
            reaction->progress = (struct fixed){{0, 0, random_next(&vessel->random)}, -1};
    }
}

// Mass action with whole molecules: 2 P contributes P·(P − 1).
static void find_rate(struct vessel *vessel, struct reaction *reaction)
{
    const struct fixed *so_far = &reaction->coefficient;
    bool fits = true;
    int16_t left = 0;
    reaction->is_stale = false;
    for (unsigned i = 0; i < reaction->order; i++) {
        uint8_t species = reaction->reactants[i];
        left = (int16_t)(i > 0 && species == reaction->reactants[i - 1] ? left - 1 : vessel->counts[species]);
        if (left <= 0) {
            reaction->rate = (struct fixed){{0, 0, 0}, 0};
            return;
        }
        fits = fits && fixed_scale(&reaction->rate, so_far, (uint16_t)left);
        so_far = &reaction->rate;
    }
    if (reaction->order == 0)
        reaction->rate = reaction->coefficient;
    if (!fits || reaction->rate.whole >= MOST_FIRINGS_PER_TICK) {
        reaction->rate = (struct fixed){{0, 0, 0}, MOST_FIRINGS_PER_TICK};
        vessel->trouble |= TROUBLE_TOO_FAST;
    }
}

// False if an earlier firing in this tick took the molecules that this one needs.
static bool fire(struct vessel *vessel, const struct reaction *reaction)
{
    const struct change *end = reaction->changes + reaction->change_count;
    for (const struct change *change = reaction->changes; change != end; change++) {
        if (change->by < 0 && vessel->counts[change->species] < -change->by)
            return false;
    }
    for (const struct change *change = reaction->changes; change != end; change++) {
        if (!(vessel->held & bit_of[change->species]))
            vessel_add(vessel, change->species, change->by);
    }
    return true;
}

static void fire_all_due(struct vessel *vessel, struct reaction *reaction, vessel_sender *send)
{
    uint16_t before = reaction->fired;
    while (reaction->progress.whole >= 0) {
        if (!fire(vessel, reaction)) {
            // It stalls with a sliver left, and so fires as soon as its reactants return.
            reaction->progress = (struct fixed){{0xFFFF, 0xFFFF, 0xFFFF}, -1};
            break;
        }
        reaction->fired++;
        if (reaction->sends)
            send(reaction);
        if (vessel->is_stochastic)
            random_subtract_exponential(&vessel->random, &reaction->progress);
        else
            reaction->progress.whole--;
    }
    vessel->firings += (uint16_t)(reaction->fired - before);
}

// Every rate is found before anything fires. A broadcast and its drain then see the same count, and conserve mass.
void vessel_tick(struct vessel *vessel, vessel_sender *send)
{
    struct reaction *reaction = vessel->reactions;
    uint16_t changed = vessel->changed;
    bool is_any_due = false;
    vessel->changed = 0;
    for (unsigned left = vessel->reaction_count; left > 0; left--, reaction++) {
        if ((reaction->reads & changed) || reaction->is_stale)
            find_rate(vessel, reaction);
        fixed_add(&reaction->progress, &reaction->rate);
        if (reaction->progress.whole >= 0)
            is_any_due = true;
    }
    if (!is_any_due)
        return;
    for (struct reaction *due = vessel->reactions; due != reaction; due++) {
        if (due->progress.whole >= 0)
            fire_all_due(vessel, due, send);
    }
}
