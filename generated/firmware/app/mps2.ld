/* Arm's MPS2 board with the AN386 image. The loader puts code and data straight into its first RAM. */
MEMORY { ram (rwx) : ORIGIN = 0, LENGTH = 4M }

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) KEEP(*(.init)) KEEP(*(.fini)) *(.rodata*) } > ram
    .data : { *(.data*) } > ram
    .bss : { __bss_start__ = .; *(.bss*) *(COMMON) __bss_end__ = .; } > ram
    end = ALIGN(8);
    __end__ = end;
    initial_stack = ORIGIN(ram) + LENGTH(ram);
}
