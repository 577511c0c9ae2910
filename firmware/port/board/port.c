// The MSP430F5438A itself: its clock, watchdog, serial line and ADC.
#include "chip.h"
#include "radio.h"

#define CRYSTAL_HZ 32768UL
#define CRYSTAL_PINS (BIT0 | BIT1) // of port 7
#define UART_PINS (BIT6 | BIT7)    // of port 5
#define ADC_PIN BIT7               // of port 6

// The baud rate's divider, in eighths.
#define EIGHTHS ((CPU_HZ * 8 + BAUD / 2) / BAUD)

// The wafer's lot and the die's place on it, which TI writes into every chip.
#define DIE_RECORD ((const volatile uint16_t *)0x1A0A)

static bool has_crystal;

static void spin(uint16_t rounds)
{
    while (rounds-- > 0)
        __asm__ volatile("nop");
}

// Readings are carried by rates, so the clock is locked to the crystal. If that does not start within a few seconds,
// the chip falls back on its internal reference, which is some per cent out, and the board says so.
static void start_clock(void)
{
    P7SEL |= CRYSTAL_PINS;
    UCSCTL6 = (UCSCTL6 & ~XT1OFF) | XCAP_3;
    for (int tries = 0; tries < 100 && !has_crystal; tries++) {
        UCSCTL7 &= ~XT1LFOFFG;
        spin(5000);
        has_crystal = !(UCSCTL7 & XT1LFOFFG);
    }

    __asm__ volatile("bis %0, r2" ::"i"(SCG0)); // the FLL rests while it is set up
    UCSCTL0 = 0;
    UCSCTL1 = DCORSEL_5;
    UCSCTL2 = FLLD_1 | (CPU_HZ / CRYSTAL_HZ - 1);
    __asm__ volatile("bic %0, r2" ::"i"(SCG0));
    spin(UINT16_MAX); // it may need 32 × 32 periods of the crystal, which is 250,000 cycles
    UCSCTL7 &= ~(XT1LFOFFG | DCOFFG);
    SFRIFG1 &= ~OFIFG;
}

static void start_line(void)
{
    P5SEL |= UART_PINS;
    UCA1CTL1 = UCSWRST | UCSSEL_2;
    UCA1BRW = EIGHTHS / 8;
    UCA1MCTL = (EIGHTHS % 8) * UCBRS0;
    UCA1CTL1 &= ~UCSWRST;
    UCA1IE = UCRXIE;
}

static void start_adc(void)
{
    P6SEL |= ADC_PIN;
    ADC12CTL0 = ADC12SHT0_8 | ADC12ON;
    ADC12CTL1 = ADC12SHP;
    ADC12MCTL0 = ADC12INCH_7;
    ADC12CTL0 |= ADC12ENC | ADC12SC;
}

void port_start(void)
{
    start_adc();
    start_clock();
    start_line();
    radio_start();
    timer_start();
    interrupts_on();
}

uint8_t port_features(void) { return FEATURE_RADIO | (has_crystal ? FEATURE_CRYSTAL : 0); }

uint16_t port_identity(void)
{
    uint16_t identity = 0;
    for (int i = 0; i < 4; i++)
        identity = (uint16_t)(identity << 5 | identity >> 11) ^ DIE_RECORD[i];
    return identity;
}

// The main loop calls this on every round. If it ever stops for a second, the watchdog resets the board.
uint16_t port_ticks(void)
{
    WDTCTL = WDT_ARST_1000;
    return timer_ticks;
}

uint16_t port_idle(uint16_t seen)
{
    uint16_t from = TA0R;
    interrupts_off();
    if (timer_ticks == seen)
        sleep_with_interrupts_on();
    else
        interrupts_on();
    return TA0R - from;
}

uint16_t port_adc(void)
{
    uint16_t latest = ADC12MEM0;
    ADC12CTL0 |= ADC12SC;
    return latest;
}

void port_line_wake(void) { UCA1IE |= UCTXIE; }

// It tests the flags, since reading UCA1IV would clear UCTXIFG even when there is nothing to send.
HANDLER(USCI_A1_VECTOR) line_handler(void)
{
    if (UCA1IFG & UCRXIFG)
        ring_put(&line_in, UCA1RXBUF);
    else if (ring_is_empty(&line_out))
        UCA1IE &= ~UCTXIE;
    else
        UCA1TXBUF = (uint8_t)ring_take(&line_out);
}
