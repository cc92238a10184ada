// What every use of binaryen on a firmware module shares.
import binaryen from 'binaryen';

/** The WebAssembly features that the firmware may use, all of which WAMR and wasm2c have. */
export const FEATURES = binaryen.Features.MutableGlobals | binaryen.Features.SignExt |
  binaryen.Features.BulkMemory | binaryen.Features.BulkMemoryOpt;

export function withModule<Result>(module: binaryen.Module, use: (module: binaryen.Module) => Result): Result {
  try {
    module.setFeatures(FEATURES);
    return use(module);
  } finally {
    module.dispose();
  }
}
