// Adds boards/wasi/entry.wat to a finished module. The firmware's own code is not optimised or changed again.
import { readFileSync } from 'node:fs';
import binaryen from 'binaryen';
import { packagePath } from '../../files/paths.js';
import { INPUT_CAPACITY_BYTES, InputFrame } from '../../generated/frames.js';
import { withModule } from './binaryen.js';
import type { FirmwareModule } from './module.js';

const SCRATCH_BYTES = 16;

function joinEntry(firmware: binaryen.Module, stateBytes: number): string {
  const addConstant = (name: string, value: number): unknown =>
    firmware.addGlobal(name, binaryen.i32, false, firmware.i32.const(value));
  addConstant('wasi.scratch', stateBytes);
  addConstant('wasi.fixedBytes', InputFrame.BYTES);
  addConstant('wasi.lengthOffset', InputFrame.OFFSETS.lengthBytes);
  addConstant('wasi.capacityBytes', INPUT_CAPACITY_BYTES);
  // WAMR shrinks the memory to what these two exports state, so they must include the entry's scratch bytes.
  for (const name of ['__data_end', '__heap_base']) {
    firmware.removeExport(name);
    addConstant(`wasi.${name}`, stateBytes + SCRATCH_BYTES);
    firmware.addGlobalExport(`wasi.${name}`, name);
  }
  const entry = readFileSync(packagePath('boards/wasi/entry.wat'), 'utf8')
    .replace(/\$firmware\.(\w+)/g, (_, name: string) => `$${binaryen.getExportInfo(firmware.getExport(name)).value}`);
  return firmware.emitText().replace('(module', () => `(module\n${entry}`);
}

export function addWasiEntry({ bytes, stateBytes }: FirmwareModule): Uint8Array {
  binaryen.setDebugInfo(false);
  const text = withModule(binaryen.readBinary(bytes), (firmware) => joinEntry(firmware, stateBytes));
  return withModule(binaryen.parseText(text), (module) => {
    if (!module.validate()) throw new Error('the WASI entry does not fit this module');
    return module.emitBinary();
  });
}
