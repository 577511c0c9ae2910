/* The MSP430F5438A below 64 KiB, which is all that clang's instruction set reaches. */
MEMORY {
    ram (rw)    : ORIGIN = 0x1C00, LENGTH = 0x4000
    flash (rx)  : ORIGIN = 0x5C00, LENGTH = 0xA380
    vectors (r) : ORIGIN = 0xFF80, LENGTH = 0x80
}

ENTRY(reset)

SECTIONS {
    /* The NOP keeps constants from following a jump (erratum CPU40). */
    .text : { *(.text.reset) *(.text .text.*) . = ALIGN(2); SHORT(0x4303) *(.rodata .rodata.*) } > flash

    .vectors : {
        . = ORIGIN(vectors) + 2 * 46; KEEP(*(__interrupt_vector_46))
        . = ORIGIN(vectors) + 2 * 53; KEEP(*(__interrupt_vector_53))
        . = ORIGIN(vectors) + 2 * 54; KEEP(*(__interrupt_vector_54))
        . = ORIGIN(vectors) + 2 * 63; KEEP(*(__interrupt_vector_63))
    } > vectors =0xFFFFFFFF

    .data : { *(.data .data.*) } > ram
    .bss (NOLOAD) : { __bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(2); __bss_end = .; } > ram
}

__stack_top = ORIGIN(ram) + LENGTH(ram);

ASSERT(SIZEOF(.data) == 0, "start.S copies no initialised data: make the variable const, or set it at run time")
ASSERT(__stack_top - __bss_end >= 1024, "less than 1 KiB is left for the stack")
