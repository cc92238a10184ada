/* Flash memory held in RAM, with power cuts on demand: for tests on the desktop. */
#pragma once
#include "flash.h"

#define FLASH_RAM_NO_CUT UINT32_MAX

/* `bytes` stand for the flash from `address` on and keep their content. Power is on afterwards. */
void flash_ram_attach(uint8_t *bytes, uint32_t address, uint32_t size_bytes);

/* Power fails once so many more bytes have been programmed or erased. The next byte is left half done, and every later
 * write fails until this is called again. */
void flash_ram_cut_after(uint32_t byte_count);

bool flash_ram_is_cut(void);
