// What the two MSP430 images share. The headers' own intrinsics belong to another compiler, and do not link.
#pragma once

#include <msp430f5438a.h>

#include "port.h"

#define CPU_HZ (COUNTS_PER_SECOND * CYCLES_PER_COUNT)
#define HANDLER(vector) __attribute__((interrupt((vector) / 2))) void

// The NOPs are for erratum CPU42, and because DINT takes effect one instruction late.
#define interrupts_off() __asm__ volatile("dint\n nop" ::: "memory")
#define interrupts_on() __asm__ volatile("nop\n eint\n nop" ::: "memory")
#define sleep_with_interrupts_on() __asm__ volatile("nop\n bis %0, r2\n nop" ::"i"(CPUOFF | GIE) : "memory")

// Counted by the handler in tick.S.
extern volatile uint16_t timer_ticks;

// Runs Timer A0 continuously, with an interrupt at each tick.
static inline void timer_start(void)
{
    TA0CCR0 = COUNTS_PER_TICK;
    TA0CCTL0 = CCIE;
    TA0CTL = TASSEL_2 | ID_3 | MC_2 | TACLR;
}
