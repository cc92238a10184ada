#!/usr/bin/env node
// Takes the place of iwasm where WAMR is not installed: runs a WASI module under node:wasi.
import { readFileSync } from 'node:fs';

process.removeAllListeners('warning');
const { WASI } = await import('node:wasi');
const wasi = new WASI({ version: 'preview1' });
const { instance } = await globalThis.WebAssembly.instantiate(readFileSync(process.argv[2]), wasi.getImportObject());
try {
  wasi.start(instance);
} catch (error) {
  console.log(`Exception: ${error.message}`);
  process.exitCode = 1;
}
