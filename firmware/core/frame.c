#include "frame.h"

enum { END = 0xC0, ESCAPE = 0xDB, ESCAPED_END = 0xDC, ESCAPED_ESCAPE = 0xDD };

// What the CRC of any bytes comes to when their own CRC follows them.
#define CRC_RESIDUE 0x2144DF1CUL

static uint32_t crc_table[256];

void frame_prepare(void)
{
    for (unsigned byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? (crc >> 1) ^ 0xEDB88320UL : crc >> 1;
        crc_table[byte] = crc;
    }
}

static uint32_t crc_of(const uint8_t *bytes, unsigned count)
{
    uint32_t crc = 0xFFFFFFFFUL;
    for (; count > 0; count--)
        crc = crc_table[(uint8_t)crc ^ *bytes++] ^ (crc >> 8);
    return ~crc;
}

static enum frame_outcome finish(struct frame_reader *reader)
{
    unsigned taken = reader->taken;
    bool is_broken = reader->is_broken || reader->is_escaped;
    reader->taken = 0;
    reader->is_broken = reader->is_escaped = false;
    if (taken == 0 && !is_broken)
        return FRAME_PENDING;
    if (is_broken || taken < FRAME_HEADER + FRAME_CRC || crc_of((uint8_t *)&reader->frame, taken) != CRC_RESIDUE)
        return FRAME_DAMAGED;
    reader->frame.length = (uint8_t)(taken - FRAME_HEADER - FRAME_CRC);
    return FRAME_COMPLETE;
}

enum frame_outcome frame_read(struct frame_reader *reader, uint8_t byte)
{
    if (byte == END)
        return finish(reader);
    if (reader->is_escaped) {
        reader->is_escaped = false;
        reader->is_broken |= byte != ESCAPED_END && byte != ESCAPED_ESCAPE;
        byte = byte == ESCAPED_END ? END : ESCAPE;
    } else if (byte == ESCAPE) {
        reader->is_escaped = true;
        return FRAME_PENDING;
    }
    if (reader->taken < FRAME_HEADER + FRAME_MOST_BODY + FRAME_CRC)
        ((uint8_t *)&reader->frame)[reader->taken++] = byte;
    else
        reader->is_broken = true;
    return FRAME_PENDING;
}

bool frame_write(struct frame *frame, struct ring *line)
{
    const uint8_t *bytes = (const uint8_t *)frame;
    unsigned count = FRAME_HEADER + frame->length + FRAME_CRC;
    if (ring_room(line) < 2 * count + 2)
        return false;
    frame_put32(frame, crc_of(bytes, count - FRAME_CRC));

    // The first delimiter cuts off whatever noise came before.
    ring_put(line, END);
    for (; count > 0; count--) {
        uint8_t byte = *bytes++;
        if (byte == END || byte == ESCAPE) {
            ring_put(line, ESCAPE);
            byte = byte == END ? ESCAPED_END : ESCAPED_ESCAPE;
        }
        ring_put(line, byte);
    }
    ring_put(line, END);
    return true;
}

void frame_put8(struct frame *frame, uint8_t value) { frame->body[frame->length++] = value; }

void frame_put16(struct frame *frame, uint16_t value)
{
    frame_put8(frame, (uint8_t)value);
    frame_put8(frame, (uint8_t)(value >> 8));
}

void frame_put32(struct frame *frame, uint32_t value)
{
    frame_put16(frame, (uint16_t)value);
    frame_put16(frame, (uint16_t)(value >> 16));
}
