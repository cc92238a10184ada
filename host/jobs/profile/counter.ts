// Counts the WebAssembly operations that each function of a product executes, in a copy made with binaryen.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import binaryen from 'binaryen';
import { InputError } from '../../base/errors.js';
import { withModule } from '../../targets/boards/binaryen.js';
import { NodeTarget, modulePath } from '../../targets/node.js';

const FUNCTION = /^ \(func \$(?:"([^"]+)"|(\S+))[^\n]*\n(?: {2}\(local .*\n)*((?: {2}.*\n)*)/gm;
/** They give the code its structure and do nothing themselves. */
const MARKER = /^\s*(block|loop|else|end)\b/;
/** What follows one of these may run more or less often than what came before. */
const LAST_OF_RUN = /^\s*(loop|if|else|end|br|br_if|br_table|return|unreachable)\b/;

export interface CountingModule {
  module: WebAssembly.Module;
  /** Function i adds to the exported globals `operations.i` and `calls.i`, and all add to `operations`. */
  names: string[];
}

export interface FunctionCount { name: string; operations: number; calls: number }

/** Doubles count exactly far beyond 32 bits, and read as plain numbers. */
const add = (counter: string, amount: number): string =>
  `global.get $${counter} f64.const ${amount} f64.add global.set $${counter}\n`;

/** `body` has one operation on each line. Each straight run of them is counted as it begins. */
function countedBody(body: string, index: number): string {
  const runs: string[][] = [[]];
  for (const line of body.split('\n').filter(Boolean)) {
    runs.at(-1)?.push(line);
    if (LAST_OF_RUN.test(line)) runs.push([]);
  }
  return add(`calls.${index}`, 1) + runs.map((lines) => {
    const count = lines.filter((line) => !MARKER.test(line)).length;
    return `${count > 0 ? add('operations', count) + add(`operations.${index}`, count) : ''}${lines.join('\n')}\n`;
  }).join('');
}

/** From `assembly/io/memory/Table<assembly/odometry/linking/Link>#get:last` to `io/memory/Table<Link>.last`. */
const readable = (name: string): string =>
  name.replace(/^assembly\/|(?<=[<,])[^<>,]*\//g, '').replace(/#(get:)?/, '.');

export function instrument(named: Uint8Array): CountingModule {
  const names: string[] = [];
  const text = withModule(binaryen.readBinary(named), (module) => module.emitStackIR())
    .replace(FUNCTION, (whole, quoted: string | undefined, plain: string, body: string) => {
      const index = names.push(readable(quoted ?? plain)) - 1;
      return whole.slice(0, whole.length - body.length) + countedBody(body, index);
    });
  const counters = ['operations', ...names.flatMap((_, index) => [`operations.${index}`, `calls.${index}`])]
    .map((name) => `(global $${name} (export "${name}") (mut f64) (f64.const 0))\n`);
  const counting = binaryen.parseText(text.replace('(module\n', () => `(module\n${counters.join('')}`));
  return { module: new WebAssembly.Module(Uint8Array.from(withModule(counting, (m) => m.emitBinary()))), names };
}

/** The build leaves a product with its functions apart and named in the folder `named` beside it. */
export function countingModule(product: string): CountingModule {
  const release = modulePath(product);
  const path = join(dirname(release), 'named', basename(release));
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw new InputError(`${path} is missing; run "npm run build"`, { cause });
  }
  return instrument(bytes);
}

export class CountingTarget extends NodeTarget {
  constructor(private readonly counting: CountingModule) {
    super(counting.module);
  }

  private read(counter: string): number {
    return (this.exports[counter] as WebAssembly.Global).value as number;
  }

  /** Of all functions, since the module started. */
  get operations(): number {
    return this.read('operations');
  }

  /** Since the module started. A function's operations leave out those of the functions that it calls. */
  byFunction(): FunctionCount[] {
    return this.counting.names.map((name, index) => ({
      name, operations: this.read(`operations.${index}`), calls: this.read(`calls.${index}`),
    }));
  }
}
