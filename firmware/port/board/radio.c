#include "radio.h"

#include "chip.h"

// All on port 1.
#define TRANSMIT_PIN BIT2 // TA0.1, to the transmitter's DATA
#define RECEIVE_PIN BIT3  // TA0.CCI2A, from the receiver's DATA
#define POWER_PIN BIT4    // to both modules' PDN

// A compare must be set this many counts ahead, or the timer may pass it first and take a whole lap to return.
#define LEAD 16

static struct ring widths;
static volatile enum { IDLE, WAITING, SENDING, RESTING } state;
static uint16_t rose_at;
static bool is_measuring;

void radio_start(void)
{
    P1OUT &= ~POWER_PIN;
    P1DIR |= TRANSMIT_PIN | POWER_PIN;
    P1SEL |= TRANSMIT_PIN | RECEIVE_PIN;
}

void port_radio_power(bool on)
{
    interrupts_off();
    widths.tail = widths.head;
    state = IDLE;
    is_measuring = false;
    TA0CCTL1 = OUTMOD_0;
    TA0CCTL2 = on ? CM_3 | CCIS_0 | SCS | CAP | CCIE : 0;
    P1OUT = on ? P1OUT | POWER_PIN : P1OUT & ~POWER_PIN;
    interrupts_on();
}

static void await_rise(uint16_t delay)
{
    state = WAITING;
    TA0CCR1 = (uint16_t)(TA0R + LEAD + delay);
    TA0CCTL1 = OUTMOD_1 | CCIE; // the output is set at the compare
}

// The delay applies only to an idle transmitter, so that a queue drains at the full rate.
bool port_radio_send(uint16_t width, uint16_t delay)
{
    if (ring_room(&widths) == 0)
        return false;
    ring_put(&widths, width);
    interrupts_off();
    if (state == IDLE && !ring_is_empty(&widths))
        await_rise(delay);
    interrupts_on();
    return true;
}

static void rest(void)
{
    state = RESTING;
    TA0CCR1 = (uint16_t)(TA0R + RADIO_GAP);
    TA0CCTL1 = OUTMOD_0 | CCIE; // the output is low at once
}

static void on_compare(void)
{
    if (state == WAITING) {
        state = SENDING;
        is_measuring = false;
        TA0CCR1 = (uint16_t)(TA0CCR1 + ring_take(&widths));
        TA0CCTL1 = OUTMOD_5 | CCIE; // the output is reset at the compare
        if ((int16_t)(TA0R - TA0CCR1) >= 0)
            rest(); // too late for that; the carrier must not stay on for a lap
    } else if (state == SENDING) {
        rest();
    } else if (ring_is_empty(&widths)) {
        state = IDLE;
        TA0CCTL1 = OUTMOD_0;
    } else {
        await_rise(0);
    }
}

static void on_capture(void)
{
    uint16_t control = TA0CCTL2;
    uint16_t at = TA0CCR2;
    TA0CCTL2 &= ~(CCIFG | COV);
    if (control & COV) {
        is_measuring = false; // an edge was missed, so the width is unknown
    } else if (control & CCI) {
        is_measuring = state == IDLE || state == WAITING;
        rose_at = at;
    } else if (is_measuring) {
        is_measuring = false;
        ring_put(&radio_in, (uint16_t)(at - rose_at));
    }
}

HANDLER(TIMER0_A1_VECTOR) radio_handler(void)
{
    if ((TA0CCTL1 & (CCIE | CCIFG)) == (CCIE | CCIFG))
        on_compare();
    if (TA0CCTL2 & CCIFG)
        on_capture();
}
