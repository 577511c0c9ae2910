#pragma once

#include "fixed.h"

// Doty-Humphrey's SFC16 generator, which needs neither a multiplier nor words wider than the chip's.
struct random {
    uint16_t a, b, c, counter;
};

void random_seed(struct random *random, uint16_t low, uint16_t high);
uint16_t random_next(struct random *random);

// Subtracts an exponential draw with mean 1.
void random_subtract_exponential(struct random *random, struct fixed *from);
