// The build's last step must not change what a module does. Random conditions with side effects, run before and after.
import binaryen from 'binaryen';
import { expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { forInterpreter } from '../../tools/firmware/interpreter.js';

const INPUTS = 4;

/** Each note changes the word at address 8 in a way that depends on the order. */
const note = (random: Random) => `(i32.store (i32.const 8)
  (i32.add (i32.mul (i32.load (i32.const 8)) (i32.const 31)) (i32.const ${random.integer(1, 999)})))`;

function condition(random: Random, depth: number): string {
  const part = () => condition(random, depth - 1);
  const constant = () => `(i32.const ${random.pick([0, 1, 2])})`;
  if (depth === 0) return `(local.tee 1 (i32.and (local.get 0) (i32.const ${1 << random.integer(0, INPUTS - 1)})))`;
  return random.pick([
    () => `(if (result i32) ${part()} (then ${part()}) (else ${constant()}))`,
    () => `(if (result i32) ${part()} (then ${constant()}) (else ${note(random)} ${part()}))`,
    () => `(if (result i32) ${part()} (then ${part()}) (else ${part()}))`,
    () => `(i32.eqz ${part()})`,
    () => `(block (result i32) ${note(random)} ${part()})`,
    () => `(i32.lt_s ${part()} (local.get 1))`,
  ])();
}

function statement(random: Random): string {
  const test = condition(random, random.integer(1, 4));
  return random.pick([
    `(if ${test} (then ${note(random)}))`,
    `(if ${test} (then (br $out)))`,
    `(if ${test} (then ${note(random)}) (else ${note(random)}))`,
    `(br_if $out ${test})`,
    `(i32.store offset=4 (i32.const 8) ${test})`,
  ]);
}

function outcomes(binary: Uint8Array) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  return Array.from({ length: 1 << INPUTS }, (_, input) => {
    exports.run(input);
    return [...new Int32Array(exports.memory.buffer, 0, 4)];
  });
}

it('keeps the results and the order of side effects of 100 random programs', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const module = binaryen.parseText(`(module (memory (export "memory") 1)
      (func (export "run") (param i32) (local i32)
        (block $out ${statement(random)} ${statement(random)} ${note(random)}) ${note(random)}))`);
    const expected = outcomes(module.emitBinary());
    const rewritten = forInterpreter(module);
    expect(outcomes(rewritten.emitBinary()), `seed ${seed}`).toEqual(expected);
    rewritten.dispose();
  }
});
