#include "fixed.h"

void fixed_add(struct fixed *sum, const struct fixed *term)
{
    uint32_t carry = 0;
    for (int i = 0; i < 3; i++) {
        carry += (uint32_t)sum->fraction[i] + term->fraction[i];
        sum->fraction[i] = (uint16_t)carry;
        carry >>= 16;
    }
    sum->whole = (int16_t)(sum->whole + term->whole + (int16_t)carry);
}

bool fixed_scale(struct fixed *product, const struct fixed *value, uint16_t factor)
{
    uint32_t carry = 0;
    for (int i = 0; i < 3; i++) {
        carry += (uint32_t)value->fraction[i] * factor;
        product->fraction[i] = (uint16_t)carry;
        carry >>= 16;
    }
    carry += (uint32_t)value->whole * factor;
    product->whole = (int16_t)carry;
    return carry <= INT16_MAX;
}
