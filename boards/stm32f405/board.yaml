# An STM32F405VG (100 pins) with an 8 MHz crystal. See docs/boards.md for the keys.
format_version: 1
compiler:
  prefix: arm-none-eabi-
  flags: [-mcpu=cortex-m4, -mthumb, -mfloat-abi=soft]
sources: [startup.c, clock.c, calendar.c, pins.c, serial.c]
chip_sources: [chip.c]
linker_script: image.ld
constants:
  CRYSTAL_MHZ: 8
  READER_BAUD: 115200
  DISPLAY_BAUD: 460800

flash:
  address: 0x08000000
  sectors_kib: [16, 16, 16, 16, 64, 128, 128, 128, 128, 128, 128, 128]
  # The small sectors follow the vector table, so the image lies on both sides of them.
  boot: [0]
  configuration: [1, 2]
  state: [3, 4]
ram:
  - { address: 0x20000000, kib: 128 }
  - { address: 0x10000000, kib: 64 }    # core-coupled
stack_kib: 4

engines:
  aot:
    code: [5, 6, 7]
    log: [8, 9, 10, 11]
    budget: { flash_kib: 384, ram_kib: 128 }
    shortest_cycle_ms: 10
  wamr:
    code: [5, 6]
    module: [7, 8]
    log: [9, 10, 11]
    budget: { flash_kib: 256, ram_kib: 192 }
    shortest_cycle_ms: 50

emulator:
  machine: netduinoplus2
  sources: [emulator.c]
  # QEMU 7.2 has no core-coupled RAM, but as much again after the main RAM.
  ram_addresses: [0x20000000, 0x20020000]

boot_loader:
  usb_id: "0483:df11"

pins:
  bench_strap: PC12
  serial: { link_tx: PA9, link_rx: PA10, reader_rx: PA3, display_tx: PB10 }
  wheels:                               # tracks A and B
    - [PE12, PE13]
    - [PE14, PE15]
  magnets:                              # north and south of receivers 0 to 5
    - [PE0, PE1]
    - [PE2, PE3]
    - [PE4, PE5]
    - [PE6, PE7]
    - [PE8, PE9]
    - [PE10, PE11]
  # The last two count only for a vehicle that names them in `effort_contacts`.
  contacts:
    { cab-a: PC6, cab-b: PC7, non-leading: PC8, isolation: PC9, rack-regime: PA8, braking: PC10, traction: PC11 }
  keys_a: { test: PD0, reset: PD1, release: PD2, shunting: PD3, up: PD4, down: PD5, enter: PD6, acknowledge: PD7 }
  keys_b: { test: PD8, reset: PD9, release: PD10, shunting: PD11, up: PD12, down: PD13, enter: PD14, acknowledge: PD15 }
  # Neither reset nor the chip's boot loader drives these six or pulls them up.
  outputs:
    emergency-released: PC0
    service-released: PC1
    traction-allowed: PC2
    switched1: PC3
    switched2: PC4
    rack-regime: PC5
  lamps: { emergency-brake: PB5, fault: PB6, shunting: PB7, enter: PB8, warning: PB9, service-brake: PB11 }
  sounds: { buzzer: PB0, change-over: PB1 }
  juridical:
    emergency-brake: PB12
    service-brake: PB13
    isolation: PB14
    point-warning: PB15
    shunting: PA4
    manual-release: PA5
    trackside-fault: PA6
