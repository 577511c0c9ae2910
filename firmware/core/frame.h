// Frames on the serial line: type, sequence, session, body and a CRC-32, delimited and escaped as in SLIP (RFC 1055).
#pragma once

#include "ring.h"

#define FRAME_HEADER 3
#define FRAME_MOST_BODY 72
#define FRAME_CRC 4

struct frame {
    uint8_t type, sequence, session;
    uint8_t body[FRAME_MOST_BODY + FRAME_CRC];
    uint8_t length; // of the body
};

struct frame_reader {
    struct frame frame;
    uint8_t taken;
    bool is_escaped;
    bool is_broken;
};

enum frame_outcome { FRAME_PENDING, FRAME_COMPLETE, FRAME_DAMAGED };

// Builds the CRC's table. Call it before anything else here.
void frame_prepare(void);

// After FRAME_COMPLETE, reader->frame is valid until the next call.
enum frame_outcome frame_read(struct frame_reader *reader, uint8_t byte);

// Writes all of the frame, or nothing if the ring may lack room. It puts the CRC after the frame's body.
bool frame_write(struct frame *frame, struct ring *line);

// Appends to the body, least significant byte first.
void frame_put8(struct frame *frame, uint8_t value);
void frame_put16(struct frame *frame, uint16_t value);
void frame_put32(struct frame *frame, uint32_t value);

static inline uint16_t frame_get16(const uint8_t *bytes) { return (uint16_t)(bytes[0] | (unsigned)bytes[1] << 8); }
