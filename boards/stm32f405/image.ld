/* Where an image lies. memory.ld comes from board.yaml and defines BOOT, CODE, RAM, RAM2 and STACK_BYTES. */
INCLUDE memory.ld
ENTRY(on_reset)

SECTIONS {
  .boot : { KEEP(*(.vectors)) } > BOOT
  .text : { *(.text*) *(.rodata*) . = ALIGN(8); } > CODE
  .ARM.exidx : { *(.ARM.exidx*) . = ALIGN(8); } > CODE

  /* Lowest in RAM: an overflow is a bus fault, not a quiet change to the state. */
  .stack (NOLOAD) : { stack_start = .; . += STACK_BYTES; stack_end = .; } > RAM
  .data : { data_start = .; *(.data*) . = ALIGN(8); data_end = .; } > RAM AT > CODE
  data_image = LOADADDR(.data);
  .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(8); bss_end = .; } > RAM

  free_ram_start = bss_end;
  free_ram_end = ORIGIN(RAM) + LENGTH(RAM);
  free_ram2_start = ORIGIN(RAM2);
  free_ram2_end = ORIGIN(RAM2) + LENGTH(RAM2);
}
