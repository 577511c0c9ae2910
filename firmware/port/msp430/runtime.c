// The library functions that clang calls. There is no libc.
#include <stddef.h>

void *memset(void *to, int value, size_t count)
{
    for (unsigned char *byte = to; count > 0; count--)
        *byte++ = (unsigned char)value;
    return to;
}

void *memcpy(void *to, const void *from, size_t count)
{
    const unsigned char *source = from;
    for (unsigned char *byte = to; count > 0; count--)
        *byte++ = *source++;
    return to;
}

// NOLINTNEXTLINE(bugprone-reserved-identifier): the ABI's name for a 16-bit multiply
unsigned __mspabi_mpyi(unsigned a, unsigned b)
{
    unsigned product = 0;
    for (; a != 0; a >>= 1, b <<= 1) {
        if (a & 1)
            product += b;
    }
    return product;
}
