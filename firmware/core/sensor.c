#include "sensor.h"

#include "port.h"
#include "protocol.h"

void sensor_clear(struct sensor *sensor)
{
    __builtin_memset(sensor, 0, sizeof *sensor);
    port_radio_power(false);
}

void sensor_start(struct sensor *sensor, uint16_t seed_low, uint16_t seed_high, uint8_t options)
{
    sensor->vessel.is_stochastic = options & START_STOCHASTIC;
    sensor->uses_radio = options & START_RADIO;
    sensor->is_running = true;
    random_seed(&sensor->vessel.random, seed_low, seed_high);
    vessel_start(&sensor->vessel);
    radio_in.tail = radio_in.head;
    port_radio_power(sensor->uses_radio);
}

// Pulses by kind, then a count of reactants and their species, then pairs of a species and its change.
static bool add_reaction(struct vessel *vessel, const uint8_t *bytes, unsigned length)
{
    if (vessel->reaction_count == MOST_REACTIONS || length <= MOST_KINDS)
        return false;
    struct reaction reaction = {.order = bytes[MOST_KINDS]};
    unsigned changes_at = MOST_KINDS + 1U + reaction.order;
    if (reaction.order > MOST_REACTANTS || length < changes_at || (length - changes_at) % 2 != 0 ||
        length - changes_at > 2 * MOST_CHANGES)
        return false;

    for (unsigned kind = 0; kind < MOST_KINDS; kind++)
        reaction.pulses[kind] = bytes[kind];
    for (unsigned i = 0; i < reaction.order; i++) {
        reaction.reactants[i] = bytes[MOST_KINDS + 1 + i];
        if (reaction.reactants[i] >= MOST_SPECIES)
            return false;
    }
    for (unsigned at = changes_at; at < length; at += 2) {
        if (bytes[at] >= MOST_SPECIES)
            return false;
        reaction.changes[reaction.change_count++] = (struct change){bytes[at], (int8_t)bytes[at + 1]};
    }
    vessel->reactions[vessel->reaction_count++] = reaction;
    return true;
}

static bool set_coefficient(struct vessel *vessel, const uint8_t *bytes)
{
    if (bytes[0] >= vessel->reaction_count || frame_get16(bytes + 7) > INT16_MAX)
        return false;
    struct reaction *reaction = &vessel->reactions[bytes[0]];
    reaction->coefficient = (struct fixed){{frame_get16(bytes + 1), frame_get16(bytes + 3), frame_get16(bytes + 5)},
                                           (int16_t)frame_get16(bytes + 7)};
    reaction->is_stale = true;
    return true;
}

static bool add_kind(struct air *air, const uint8_t *bytes)
{
    if (air->kind_count == MOST_KINDS || bytes[0] >= MOST_SPECIES)
        return false;
    air->kinds[air->kind_count++] =
        (struct pulse_kind){bytes[0], frame_get16(bytes + 1), frame_get16(bytes + 3), frame_get16(bytes + 5)};
    return true;
}

static bool start(struct sensor *sensor, const uint8_t *bytes)
{
    if (bytes[0] > MOST_SPECIES || bytes[2] > MOST_DITHER_TICKS)
        return false;
    sensor->species_count = bytes[0];
    sensor->air.dither_ticks = bytes[2];
    sensor_start(sensor, frame_get16(bytes + 3), frame_get16(bytes + 5), bytes[1]);
    return true;
}

bool sensor_obey(struct sensor *sensor, const struct frame *command)
{
    const uint8_t *bytes = command->body + 1;
    unsigned length = command->length - 1U;
    switch (command->type) {
    case TYPE_REACTION:
        return !sensor->is_running && add_reaction(&sensor->vessel, bytes, length);
    case TYPE_KIND:
        return !sensor->is_running && length == 7 && add_kind(&sensor->air, bytes);
    case TYPE_START:
        return !sensor->is_running && length == 7 && start(sensor, bytes);
    case TYPE_COEFFICIENT:
        return length == 9 && set_coefficient(&sensor->vessel, bytes);
    case TYPE_SET:
    case TYPE_ADD:
        if (length != 3 || bytes[0] >= MOST_SPECIES)
            return false;
        (command->type == TYPE_SET ? vessel_set : vessel_add)(&sensor->vessel, bytes[0],
                                                              (int16_t)frame_get16(bytes + 1));
        return true;
    case TYPE_HOLD:
        if (length != 2)
            return false;
        sensor->vessel.held = frame_get16(bytes);
        return true;
    default:
        return false;
    }
}
