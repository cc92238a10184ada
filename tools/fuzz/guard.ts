// Builds a module in which a stray access or an endless loop is an error. WebAssembly only guards the end of the whole
// memory, so here every static block gets a gap before it, and every access is checked against a map of the blocks.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import * as assemblyscript from 'assemblyscript';
import type { Product } from '../firmware/products.js';

const GAP_BYTES = 256;
/** Not zero, so that an output that depends on a gap differs from that of the release module. */
const GAP_FILL = 0xa5;
/** The map starts here. It has a byte for each byte below: 0 in a gap, else a number that tells neighbours apart. */
const MAP_ADDRESS = 2 ** 18;
const PAGES = String((2 * MAP_ADDRESS) / 2 ** 16);
const ACCESS = /^ +([if]\d\d\.(?:load|store)\w*)(?: offset=(\d+))?(?: align=\d)?$/gm;

interface Segment { buffer: Uint8Array; offset: { low: number } }
interface Compiler {
  memorySegments: Segment[];
  addAlignedMemorySegment(this: Compiler, buffer: Uint8Array, alignment?: number): Segment;
}

async function compileWithGaps({ entry, constants = {} }: Product): Promise<{ text: string; blocks: Segment[] }> {
  // asc has no option for this, so its allocator of static data is wrapped for the time of one compilation.
  const compiler = (assemblyscript as unknown as { Compiler: { prototype: Compiler } }).Compiler.prototype;
  const allocate = compiler.addAlignedMemorySegment;
  const gap = new Uint8Array(GAP_BYTES).fill(GAP_FILL);
  let segments: Segment[] = [];
  compiler.addAlignedMemorySegment = function (buffer, alignment) {
    segments = this.memorySegments;
    const block = allocate.call(this, buffer, alignment);
    allocate.call(this, gap, 1);
    return block;
  };
  let text = '';
  const uses = Object.entries(constants).flatMap(([name, value]) => ['--use', `${name}=${value}`]);
  const options = ['--config', 'asconfig.json', '--debug', '--initialMemory', PAGES, '--maximumMemory', PAGES];
  const { error, stderr } = await asc.main([entry, ...options, ...uses, '-t', 'module.wat'], {
    writeFile(name, content) { if (name === 'module.wat') text = String(content); },
  }).finally(() => { compiler.addAlignedMemorySegment = allocate; });
  if (error) throw new Error(`${entry}\n${stderr.toString()}`);
  return { text, blocks: segments.filter(({ buffer }) => buffer !== gap) };
}

function mapOf(blocks: readonly Segment[]): string {
  return blocks.map(({ offset, buffer }, index) => {
    const mark = `\\${(1 + (index % 255)).toString(16).padStart(2, '0')}`;
    return `(data (i32.const ${MAP_ADDRESS + offset.low}) "${mark.repeat(buffer.length)}")`;
  }).join('\n');
}

const CHECKS = `
(global $fuel (export "fuel") (mut i32) (i32.const 0x7fffffff))
(func $burn
  (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
  (if (i32.eqz (global.get $fuel)) (then (call $hang))))
(func $check (param $at i32) (param $bytes i32) (local $block i32)
  (if (i32.eqz (local.get $bytes)) (then (return)))
  (if (i32.ge_u (i32.or (local.get $at) (local.get $bytes)) (i32.const ${MAP_ADDRESS}))
    (then (call $stray (local.get $at) (local.get $bytes))))
  (local.set $block (i32.load8_u offset=${MAP_ADDRESS} (local.get $at)))
  (if (i32.or (i32.eqz (local.get $block))
    (i32.ne (local.get $block) (i32.load8_u offset=${MAP_ADDRESS - 1} (i32.add (local.get $at) (local.get $bytes)))))
    (then (call $stray (local.get $at) (local.get $bytes)))))
(func $memory.fill (param i32 i32 i32)
  (call $check (local.get 0) (local.get 2))
  (memory.fill (local.get 0) (local.get 1) (local.get 2)))
(func $memory.copy (param i32 i32 i32)
  (call $check (local.get 0) (local.get 2))
  (call $check (local.get 1) (local.get 2))
  (memory.copy (local.get 0) (local.get 1) (local.get 2)))`;

/** A load need only begin in a block: bit readers fetch whole words and drop what lies past their end. */
function checkedAccess(instruction: string): string {
  const [, type = '', verb, width] = /^(\w+)\.(load|store)(\d*)/.exec(instruction) ?? [];
  const bytes = verb === 'load' ? 1 : Number(width || type.slice(1)) / 8;
  const at = '(i32.add (local.get 0) (local.get $offset))';
  const [signature, value] = verb === 'load'
    ? [`(param $offset i32) (result ${type})`, ''] : [`(param ${type}) (param $offset i32)`, '(local.get 1)'];
  return `(func $${instruction} (param i32) ${signature}
    (call $check ${at} (i32.const ${bytes})) (${instruction} ${at} ${value}))`;
}

/** asc writes one instruction on each line. */
function addChecks(text: string, blocks: readonly Segment[]): string {
  const accesses = new Set<string>();
  const body = text
    .replace(ACCESS, (_, access: string, offset = '0') => {
      accesses.add(access);
      return `i32.const ${offset} call $${access}`;
    })
    .replace(/^ +(memory\.(?:copy|fill))$/gm, 'call $$$1')
    .replace(/^ +loop\b.*$/gm, '$& call $$burn');
  const unchecked = /^ +\(?(?:\w+\.(?:load|store)|memory\.(?:copy|fill)).*/m.exec(body);
  if (unchecked) throw new Error(`no check for ${unchecked[0]}`);
  const imports = '(import "guard" "stray" (func $stray (param i32 i32))) (import "guard" "hang" (func $hang))';
  const additions = [CHECKS, ...[...accesses].map(checkedAccess), mapOf(blocks)].join('\n');
  return `(module ${imports} ${body.slice('(module'.length, body.lastIndexOf(')'))} ${additions})`;
}

/** So that all of a unit's state can be saved and put back. */
function exportGlobals(module: binaryen.Module): Uint8Array {
  module.setFeatures(binaryen.Features.MutableGlobals | binaryen.Features.SignExt | binaryen.Features.BulkMemory |
    binaryen.Features.BulkMemoryOpt);
  for (let index = 0; index < module.getNumGlobals(); index++) {
    const { name, mutable } = binaryen.getGlobalInfo(module.getGlobalByIndex(index));
    if (mutable) module.addGlobalExport(name, `global${index}`);
  }
  binaryen.setDebugInfo(true);
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}

export const withExportedGlobals = (release: Uint8Array): Uint8Array => exportGlobals(binaryen.readBinary(release));

export async function compileGuarded(product: Product): Promise<Uint8Array> {
  const { text, blocks } = await compileWithGaps(product);
  const end = Math.max(...blocks.map(({ offset, buffer }) => offset.low + buffer.length));
  const module = binaryen.parseText(addChecks(text, blocks));
  module.addGlobal('end', binaryen.i32, false, module.i32.const(end));
  module.addGlobalExport('end', '__data_end');
  return exportGlobals(module);
}
