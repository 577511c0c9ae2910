// The port for mspdebug's simulator, which has Timer A but no UART, ADC or radio. Every few ticks the firmware stops
// at a breakpoint, and `chemnet board simulate` trades bytes and pulses with it through the two structures below.
#include "chip.h"

#define MOST_BYTES 96
#define MOST_PULSES 24

// src/SerialGateway/Simulation/MailboxChip.cs depends on both layouts.
volatile struct {
    uint16_t ticks; // to run before the next stop
    uint16_t adc;
    uint16_t identity;
    uint8_t has_radio;
    uint8_t room; // for bytes from the board, at the line's speed
    uint8_t pulse_count, byte_count;
    uint16_t pulses[MOST_PULSES];
    uint8_t bytes[MOST_BYTES];
} simulator_in;

volatile struct {
    uint8_t pulse_count, byte_count;
    uint16_t pulses[MOST_PULSES];
    uint8_t bytes[MOST_BYTES];
} simulator_out;

const uint16_t simulator_baud_hundreds = BAUD / 100;

static uint16_t stop_at;
static bool is_radio_on;

__attribute__((noinline)) void simulator_stop(void) { __asm__ volatile("" ::"r"(&simulator_baud_hundreds) : "memory"); }

static void trade(void)
{
    unsigned count = 0;
    for (unsigned room = simulator_in.room; count < room && !ring_is_empty(&line_out); count++)
        simulator_out.bytes[count] = (uint8_t)ring_take(&line_out);
    simulator_out.byte_count = (uint8_t)count;

    simulator_stop();

    simulator_out.pulse_count = 0;
    stop_at += simulator_in.ticks;
    for (unsigned i = 0; i < simulator_in.byte_count; i++)
        ring_put(&line_in, simulator_in.bytes[i]);
    for (unsigned i = 0; is_radio_on && i < simulator_in.pulse_count; i++)
        ring_put(&radio_in, simulator_in.pulses[i]);
}

void port_start(void)
{
    trade();
    timer_start();
    interrupts_on();
}

uint8_t port_features(void)
{
    return FEATURE_SIMULATED | FEATURE_CRYSTAL | (simulator_in.has_radio ? FEATURE_RADIO : 0);
}

uint16_t port_identity(void) { return simulator_in.identity; }

uint16_t port_ticks(void)
{
    while ((int16_t)(timer_ticks - stop_at) > 0)
        trade();
    return timer_ticks;
}

// Simulating a sleep costs as much as simulating work, so this winds the timer on to just before the next tick.
uint16_t port_idle(uint16_t seen)
{
    enum { MARGIN = 8 };
    uint16_t from = TA0R;
    interrupts_off();
    if (timer_ticks == seen) {
        if ((int16_t)(TA0CCR0 - TA0R) > 2 * MARGIN)
            TA0R = TA0CCR0 - 1;
        sleep_with_interrupts_on();
    } else {
        interrupts_on();
    }
    return TA0R - from;
}

void port_line_wake(void) {}

uint16_t port_adc(void) { return simulator_in.adc; }

void port_radio_power(bool on) { is_radio_on = on; }

bool port_radio_send(uint16_t width, uint16_t delay)
{
    (void)delay;
    if (simulator_out.pulse_count == MOST_PULSES)
        return false;
    simulator_out.pulses[simulator_out.pulse_count++] = width;
    return true;
}
