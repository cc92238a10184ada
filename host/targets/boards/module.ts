// A firmware module as a file, checked for what every engine relies on.
import { InputError } from '../../base/errors.js';
import { readBytes } from '../../files/text.js';

export interface FirmwareModule {
  bytes: Uint8Array;
  /** Where its static data ends. */
  stateBytes: number;
}

const EXPORTS = ['inputFrame', 'outputFrame', 'step', 'memory', '__data_end', '__heap_base'];
const LARGEST_MODULE_BYTES = 1 << 20;

function inspect(bytes: Uint8Array<ArrayBuffer>): FirmwareModule {
  if (!WebAssembly.validate(bytes)) throw new Error('it is not WebAssembly');
  const module = new WebAssembly.Module(bytes);
  const [imported] = WebAssembly.Module.imports(module);
  if (imported) throw new Error(`it imports ${imported.module}.${imported.name}`);
  const { exports } = new WebAssembly.Instance(module);
  const missing = EXPORTS.filter((name) => !(name in exports));
  if (missing.length > 0) throw new Error(`it does not export ${missing.join(', ')}`);
  const stateBytes = Number(exports.__heap_base);
  if (!(stateBytes > 0)) throw new Error('its __heap_base is not an address');
  return { bytes, stateBytes };
}

export function readModule(path: string): FirmwareModule {
  const bytes = Uint8Array.from(readBytes(path, LARGEST_MODULE_BYTES));
  try {
    return inspect(bytes);
  } catch (cause) {
    throw new InputError(`${path}: not a firmware module: ${(cause as Error).message}`, { cause });
  }
}
