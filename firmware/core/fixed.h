// Signed fixed point with 48 bits of fraction. A port may replace fixed.c with faster code.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct fixed {
    uint16_t fraction[3]; // least significant first
    int16_t whole;
};

// An initialiser for a ratio below 1, worked out by the compiler.
#define FIXED_RATIO(above, below) FIXED_BITS(((uint64_t)(above) << 48) / (below))
#define FIXED_BITS(bits)                                                                                               \
    {                                                                                                                  \
        {(uint16_t)(bits), (uint16_t)((bits) >> 16), (uint16_t)((bits) >> 32)}, 0                                      \
    }

void fixed_add(struct fixed *sum, const struct fixed *term);

// Multiplies a value that is not negative. False if the product does not fit, which leaves it undefined.
bool fixed_scale(struct fixed *product, const struct fixed *value, uint16_t factor);

// The whole part of `fraction` / 65536 × `range`, for a range below 32768.
static inline uint16_t fixed_share(uint16_t fraction, uint16_t range)
{
    struct fixed share = {{0, 0, fraction}, 0};
    fixed_scale(&share, &share, range);
    return (uint16_t)share.whole;
}
