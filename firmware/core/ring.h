// A queue with one writer and one reader, either of which may be an interrupt handler.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct ring {
    volatile uint8_t head, tail; // they wrap with the array
    volatile uint16_t items[256];
};

#define RING_INLINE static inline __attribute__((always_inline))

RING_INLINE bool ring_is_empty(const struct ring *ring) { return ring->head == ring->tail; }

RING_INLINE uint8_t ring_room(const struct ring *ring) { return (uint8_t)(ring->tail - ring->head - 1); }

// Drops the item if there is no room.
RING_INLINE void ring_put(struct ring *ring, uint16_t item)
{
    uint8_t head = ring->head;
    ring->items[head++] = item;
    if (head != ring->tail)
        ring->head = head;
}

// The ring must not be empty.
RING_INLINE uint16_t ring_take(struct ring *ring)
{
    uint8_t tail = ring->tail;
    uint16_t item = ring->items[tail];
    ring->tail = (uint8_t)(tail + 1);
    return item;
}
