#include <string.h>

#include "check.h"

static struct frame_reader reader;
static struct ring line;
static unsigned complete, damaged;

static void feed(const uint8_t *bytes, unsigned count)
{
    complete = damaged = 0;
    for (unsigned i = 0; i < count; i++) {
        enum frame_outcome outcome = frame_read(&reader, bytes[i]);
        complete += outcome == FRAME_COMPLETE;
        damaged += outcome == FRAME_DAMAGED;
    }
}

static bool has_read(const struct vector *vector)
{
    return complete == 1 && reader.frame.length + (unsigned)FRAME_HEADER == vector->plain_length &&
           memcmp(&reader.frame, vector->plain, vector->plain_length) == 0;
}

TEST(the_shared_vectors_are_read_or_refused)
{
    CHECK(vector_count > 20);
    for (const struct vector *vector = vectors; vector < vectors + vector_count; vector++) {
        feed(vector->line, vector->line_length);
        CHECK(vector->plain_length > 0 ? has_read(vector) && damaged == 0 : complete == 0 && damaged == 1);
    }
}

TEST(the_shared_vectors_are_written)
{
    for (const struct vector *vector = vectors; vector < vectors + vector_count; vector++) {
        if (vector->plain_length == 0)
            continue;
        struct frame frame = {.length = (uint8_t)(vector->plain_length - FRAME_HEADER)};
        memcpy(&frame, vector->plain, vector->plain_length);
        CHECK(frame_write(&frame, &line));
        for (unsigned i = 0; i < vector->line_length; i++)
            CHECK(!ring_is_empty(&line) && ring_take(&line) == vector->line[i]);
        CHECK(ring_is_empty(&line));
    }
}

TEST(a_frame_that_may_not_fit_is_not_begun)
{
    while (ring_room(&line) > 10)
        ring_put(&line, 0);
    CHECK(!frame_write(&(struct frame){.length = 4}, &line));
    CHECK(ring_room(&line) == 10);
}

TEST(random_bytes_make_no_frame_and_never_hide_the_next)
{
    static const uint8_t special[] = {0xC0, 0xDB, 0xDC, 0xDD};
    const struct vector *next = vector_named("start");
    for (int round = 0; round < 5000; round++) {
        uint8_t noise[400];
        unsigned count = draw(sizeof noise), rarity = 1 + draw(200);
        for (unsigned i = 0; i < count; i++)
            noise[i] = draw(rarity) == 0 ? special[draw(4)] : (uint8_t)draw(256);
        feed(noise, count);
        CHECK(complete == 0);
        feed(next->line, next->line_length);
        CHECK(has_read(next));
    }
}

TEST(no_change_to_one_byte_gets_through)
{
    struct vector vector = *vector_named("busy-report");
    for (unsigned at = 1; at + 1 < vector.line_length; at++) {
        for (unsigned flip = 1; flip < 256; flip++) {
            vector.line[at] ^= (uint8_t)flip;
            feed(vector.line, vector.line_length);
            vector.line[at] ^= (uint8_t)flip;
            CHECK(complete == 0 && damaged > 0);
        }
    }
}
