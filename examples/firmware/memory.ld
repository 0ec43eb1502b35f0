/* The chip has more, but the firmware must fit in this much: the linker refuses it otherwise. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 24K
    PROGRAM : ORIGIN = 0x00006000, LENGTH = 8K
    RAM : ORIGIN = 0x20000000, LENGTH = 4K
}

ENTRY(reset)

/* All of RAM is the stack. The VM and its storage are on it. */
RAM_START = ORIGIN(RAM);
RAM_END = ORIGIN(RAM) + LENGTH(RAM);

SECTIONS {
    .text : {
        LONG(RAM_END)
        KEEP(*(.vectors))
        *(.text .text.* .rodata .rodata.*)
    } > FLASH
    .program : { KEEP(*(.program)) } > PROGRAM
    .data : { *(.data .data.* .bss .bss.*) } > RAM
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.data) == 0, "nothing initialises static variables")
