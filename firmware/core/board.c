// The board's side of the serial protocol. Pulses cross the line as running totals, in both directions, so the next
// good frame makes up for any that were damaged, and a repeated frame adds nothing.
#include "board.h"

#include "port.h"
#include "protocol.h"
#include "standalone.h"

#define NO_SESSION 0
#define MOST_BYTES_PER_STEP 64

// A board this far behind its timer gives those ticks up, and says so in its reports.
#define MOST_TICKS_BEHIND 256

struct ring line_in, line_out;

static struct sensor sensor;
static struct frame_reader reader;
static struct frame out;
static uint32_t now; // ticks that have been run or given up

// All that a gateway's Open resets.
static struct session {
    uint8_t id;
    uint8_t fired_every, report_every; // in ticks
    uint16_t patience, silent_for;
    uint8_t fired_ago, reported_ago;
    uint8_t next_command;
    uint8_t last_sequence; // of the gateway's last good frame
    bool has_fired, has_refused, owes_ack;
    uint16_t heard[MOST_KINDS];
    uint32_t fired_at;
    uint32_t idle_counts;
    uint16_t damaged, skipped_ticks;
} session;

static struct frame *begin(enum frame_type type)
{
    out.type = (uint8_t)type;
    out.session = session.id;
    out.length = 0;
    return &out;
}

static bool send(void)
{
    if (!frame_write(&out, &line_out))
        return false;
    out.sequence++;
    port_line_wake();
    return true;
}

static void send_identity(void)
{
    static const uint8_t facts[] = {PROTOCOL_VERSION, FIRMWARE_MAJOR, FIRMWARE_MINOR};
    struct frame *frame = begin(TYPE_IDENTITY);
    for (unsigned i = 0; i < sizeof facts; i++)
        frame_put8(frame, facts[i]);
    frame_put8(frame, port_features());
    frame_put16(frame, port_adc());
    frame_put16(frame, session.id == NO_SESSION ? (uint16_t)standalone_estimate(&sensor) : 0);
    send();
}

static void send_fired(void)
{
    struct frame *frame = begin(TYPE_FIRED);
    frame_put32(frame, session.fired_at);
    const struct reaction *reaction = sensor.vessel.reactions;
    for (unsigned left = sensor.vessel.reaction_count; left > 0; left--, reaction++) {
        if (reaction->sends)
            frame_put16(frame, reaction->fired);
    }
    if (send()) {
        session.has_fired = false;
        session.fired_ago = 0;
    }
}

static void send_report(void)
{
    struct frame *frame = begin(TYPE_REPORT);
    frame_put32(frame, now);
    frame_put8(frame, (uint8_t)(sensor.vessel.trouble | (session.has_refused ? STATUS_REFUSED : 0) |
                                (sensor.is_running ? STATUS_RUNNING : 0)));
    frame_put8(frame, session.last_sequence);
    frame_put16(frame, session.silent_for);
    frame_put16(frame, session.damaged);
    frame_put16(frame, session.skipped_ticks);
    frame_put32(frame, session.idle_counts);
    frame_put32(frame, sensor.vessel.firings);
    frame_put16(frame, port_adc());
    frame_put16(frame, sensor.air.heard);
    frame_put16(frame, sensor.air.rejected);
    frame_put16(frame, sensor.air.unsent);
    for (unsigned species = 0; species < sensor.species_count; species++)
        frame_put16(frame, (uint16_t)sensor.vessel.counts[species]);
    if (send())
        session.reported_ago = 0;
}

static void stand_alone(void)
{
    session = (struct session){.id = NO_SESSION};
    standalone_start(&sensor);
}

static void open_session(const struct frame *frame)
{
    sensor_clear(&sensor);
    session = (struct session){
        .id = frame->session,
        .patience = frame_get16(frame->body + 1),
        .fired_every = frame->body[3],
        .report_every = frame->body[4],
    };
}

static void take_pulses(const struct frame *frame)
{
    if (!sensor.is_running || frame->length != 2 * sensor.air.kind_count)
        return;
    for (unsigned kind = 0, at = 0; kind < sensor.air.kind_count; kind++, at += 2) {
        uint16_t total = frame_get16(frame->body + at);
        vessel_receive(&sensor.vessel, sensor.air.kinds[kind].species, (uint16_t)(total - session.heard[kind]));
        session.heard[kind] = total;
    }
}

static void take_frame(const struct frame *frame)
{
    // A line that echoes would otherwise have the board answer itself for ever.
    if (frame->type >= TYPE_IDENTITY)
        return;
    if (frame->type == TYPE_OPEN && frame->length == 5 && frame->body[0] == PROTOCOL_VERSION &&
        frame->session != NO_SESSION && frame->session != session.id)
        open_session(frame);

    // This answer is also how a gateway learns that the board has been reset.
    if (frame->type == TYPE_HELLO || frame->session != session.id || session.id == NO_SESSION) {
        send_identity();
        return;
    }

    session.silent_for = 0;
    session.last_sequence = frame->sequence;
    if (frame->type == TYPE_HEARD) {
        take_pulses(frame);
    } else if (frame->type == TYPE_CLOSE) {
        stand_alone();
    } else {
        session.owes_ack = true;
        if (frame->type != TYPE_OPEN && frame->length > 0 && frame->body[0] == session.next_command) {
            session.next_command++;
            session.has_refused |= !sensor_obey(&sensor, frame);
        }
    }
}

static void read_line(void)
{
    for (unsigned left = MOST_BYTES_PER_STEP; left > 0 && !ring_is_empty(&line_in); left--) {
        enum frame_outcome outcome = frame_read(&reader, (uint8_t)ring_take(&line_in));
        if (outcome == FRAME_COMPLETE)
            take_frame(&reader.frame);
        else if (outcome == FRAME_DAMAGED)
            session.damaged++;
    }
}

static void send_pulses(const struct reaction *reaction)
{
    session.has_fired = true;
    session.fired_at = now;
    if (sensor.uses_radio)
        air_send(&sensor.air, reaction, &sensor.vessel.random);
}

static void serve_gateway(void)
{
    if (session.owes_ack) {
        frame_put8(begin(TYPE_ACK), session.next_command);
        session.owes_ack = !send();
    }

    // The totals go out now and then even when nothing has fired, in case the last frame was damaged.
    if (session.fired_ago < UINT8_MAX)
        session.fired_ago++;
    if (sensor.is_running && session.fired_ago >= (session.has_fired ? session.fired_every : session.report_every))
        send_fired();

    if (session.reported_ago < UINT8_MAX)
        session.reported_ago++;
    if (session.reported_ago >= session.report_every)
        send_report();
    if (++session.silent_for >= session.patience)
        stand_alone();
}

static void tick(void)
{
    now++;
    if (sensor.is_running)
        vessel_tick(&sensor.vessel, send_pulses);
    if (sensor.uses_radio)
        air_tick(&sensor.air, &sensor.vessel);
    if (session.id == NO_SESSION)
        standalone_tick(&sensor);
    else
        serve_gateway();
}

void board_start(void)
{
    frame_prepare();
    stand_alone();
    for (const char *greeting = "ChemNet sensor\r\n"; *greeting; greeting++)
        ring_put(&line_out, (uint8_t)*greeting);
    send_identity();
}

void board_step(void)
{
    uint16_t behind = (uint16_t)(port_ticks() - (uint16_t)now);
    read_line();
    if (behind == 0) {
        session.idle_counts += port_idle((uint16_t)now);
        return;
    }
    if (behind > MOST_TICKS_BEHIND) {
        now += behind - 1U;
        session.skipped_ticks = (uint16_t)(session.skipped_ticks + behind - 1U);
    }
    tick();
}
