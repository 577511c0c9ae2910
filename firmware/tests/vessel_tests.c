#include <math.h>

#include "check.h"
#include "port.h"
#include "vessel.h"

#define PER_SECOND(above, below) FIXED_RATIO(above, (uint64_t)(below)*TICKS_PER_SECOND)

static struct vessel vessel;

static void start(const struct reaction *reactions, uint8_t count)
{
    for (vessel.reaction_count = 0; vessel.reaction_count < count; vessel.reaction_count++)
        vessel.reactions[vessel.reaction_count] = *reactions++;
    random_seed(&vessel.random, 1, 2);
    vessel_start(&vessel);
}

static void run(unsigned ticks)
{
    for (; ticks > 0; ticks--)
        vessel_tick(&vessel, NULL);
}

TEST(decay_follows_the_exponential)
{
    vessel.counts[0] = 10000;
    start(&(struct reaction){PER_SECOND(1, 2), .order = 1, {0}, .change_count = 1, {{0, -1}}}, 1);
    run(4 * TICKS_PER_SECOND);
    CHECK_NEAR(vessel.counts[0], 10000 * exp(-2), 2);
}

TEST(a_pair_reacts_at_p_times_p_less_one_so_the_last_molecule_stays)
{
    vessel.counts[0] = 1001;
    start(&(struct reaction){PER_SECOND(1, 1000), .order = 2, {0, 0}, .change_count = 1, {{0, -2}}}, 1);
    run(2 * TICKS_PER_SECOND);
    CHECK_NEAR(vessel.counts[0], 1001 / (1 + 2 * 0.001 * 1001 * 2), 3);
    run(1000 * TICKS_PER_SECOND);
    CHECK(vessel.counts[0] == 1);
}

TEST(two_reactions_that_are_due_in_one_tick_do_not_share_a_molecule)
{
    struct reaction rivals[] = {{PER_SECOND(900, 1), .order = 1, {0}, .change_count = 2, {{0, -1}, {1, 1}}},
                                {PER_SECOND(800, 1), .order = 1, {0}, .change_count = 2, {{0, -1}, {2, 1}}}};
    start(rivals, 2);
    for (int added = 1; added <= 100; added++) {
        vessel_receive(&vessel, 0, 1);
        run(3);
        CHECK(vessel.counts[0] == 0 && vessel.counts[1] + vessel.counts[2] == added);
    }
}

TEST(stochastic_timing_makes_a_poisson_process)
{
    enum { SECONDS = 4000 };
    vessel.is_stochastic = true;
    start(&(struct reaction){PER_SECOND(10, 1)}, 1);
    double squares = 0;
    for (int second = 0; second < SECONDS; second++) {
        uint32_t before = vessel.firings;
        run(TICKS_PER_SECOND);
        squares += pow(vessel.firings - before - 10.0, 2);
    }

    // Four standard errors each.
    CHECK_NEAR((double)vessel.firings / SECONDS, 10, 0.2);
    CHECK_NEAR(squares / SECONDS, 10, 0.92);
}

TEST(a_runaway_is_reported_and_does_not_wrap)
{
    vessel.counts[0] = 1000;
    start(&(struct reaction){PER_SECOND(5, 1), .order = 1, {0}, .change_count = 1, {{0, 1}}}, 1);
    run(2 * TICKS_PER_SECOND);
    CHECK(vessel.trouble == (TROUBLE_TOO_MANY | TROUBLE_TOO_FAST) && vessel.counts[0] == INT16_MAX);
}
