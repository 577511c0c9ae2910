// core/fixed.c with the carry flag, which clang does not use. Shifting and adding takes a round for each bit of the
// factor, so small counts are cheap. It also leaves the hardware multiplier alone, which the simulator lacks.
    .text

    .global fixed_add
fixed_add:                          // r12 sum, r13 term
    add     @r13+, 0(r12)
    addc    @r13+, 2(r12)
    addc    @r13+, 4(r12)
    addc    @r13, 6(r12)
    ret

    .global fixed_scale
fixed_scale:                        // r12 product, r13 value, r14 factor
    push    r10
    push    r9
    push    r8
    push    r7
    push    r6
    mov     @r13+, r6               // the value, doubled each round: r6 to r9
    mov     @r13+, r7
    mov     @r13+, r8
    mov     @r13, r9
    clr     r10                     // the product: r10, r11, r13, r15
    clr     r11
    clr     r13
    clr     r15
1:  clrc
    rrc     r14
    jnc     2f
    add     r6, r10
    addc    r7, r11
    addc    r8, r13
    addc    r9, r15
    jn      4f
2:  tst     r14
    jz      3f
    add     r6, r6
    addc    r7, r7
    addc    r8, r8
    addc    r9, r9
    jn      4f
    jmp     1b
3:  mov     r10, 0(r12)
    mov     r11, 2(r12)
    mov     r13, 4(r12)
    mov     r15, 6(r12)
    mov     #1, r12
    jmp     5f
4:  clr     r12
5:  pop     r6
    pop     r7
    pop     r8
    pop     r9
    pop     r10
    ret
