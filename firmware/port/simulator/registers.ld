/* The simulator's peripherals lie below 0x200, so Timer A0 is linked to where its Timer A is. */
__WDTCTL = 0x0120;
__TA0CTL = 0x0160;
__TA0CCTL0 = 0x0162;
__TA0R = 0x0170;
__TA0CCR0 = 0x0172;
