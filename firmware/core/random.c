#include "random.h"

void random_seed(struct random *random, uint16_t low, uint16_t high)
{
    *random = (struct random){low, high, 0, 1};
    for (int i = 0; i < 12; i++)
        random_next(random);
}

uint16_t random_next(struct random *random)
{
    uint16_t drawn = (uint16_t)(random->a + random->b + random->counter++);
    random->a = random->b ^ (random->b >> 5);
    uint16_t eightfold = (uint16_t)(random->c << 3);
    __asm__("" : "+r"(eightfold)); // or clang turns the next line into a call that multiplies by nine
    random->b = (uint16_t)(random->c + eightfold);
    random->c = (uint16_t)((uint16_t)(random->c << 6 | random->c >> 10) + drawn);
    return drawn;
}

// Von Neumann's method, which only compares: a descending run of draws that starts at x has odd length with
// probability exp(-x). Then x is the fraction; each rejection adds one to the whole part.
void random_subtract_exponential(struct random *random, struct fixed *from)
{
    for (;;) {
        uint16_t first = random_next(random);
        bool is_odd = true;
        for (uint16_t last = first, next; (next = random_next(random)) < last; last = next)
            is_odd = !is_odd;
        if (is_odd) {
            fixed_add(from, &(struct fixed){{0, 0x8000, (uint16_t)~first}, -1});
            return;
        }
        from->whole--;
    }
}
