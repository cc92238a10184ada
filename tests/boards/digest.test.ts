// The same scenario gives the same output frames on every target. ZBMS_ALL_EXAMPLES=1 runs every example.
import { relative } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { findScenarios } from '../../host/input/find.js';
import { parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { systemFor } from '../../host/systems/index.js';
import { scratch, zbms } from '../support/cli.js';
import { NODE_WASI, boardOnPorts, hasWamr, lacksEmulator } from './support.js';

/** Every kind of bad frame, with the power-on that ends each system fault. */
const FAULTS = {
  vehicle: packagePath('examples/first-run/vehicle.yaml'),
  line: packagePath('examples/first-run/line.yaml'),
  start: { at_m: 100 },
  max_time_s: 40,
  events: [
    { at_s: 20, fault: 'corrupt-frame' }, { at_s: 21, fault: 'power-loss', for_s: 1 },
    { at_s: 24, fault: 'late-cycle' }, { at_s: 25, fault: 'power-loss', for_s: 1 },
    { at_s: 28, fault: 'lost-frame' }, { at_s: 29, fault: 'power-loss', for_s: 1 },
  ],
};

async function onNode(name, scenario) {
  return { name, scenario, product: systemFor(scenario).product, expected: await runScenario(scenario) };
}

const examples = await Promise.all(findScenarios([packagePath('examples')])
  .map(({ file, scenario }) => onNode(relative(packagePath(''), file), scenario)));
const byLength = examples.toSorted((a, b) => a.expected.end.time_s - b.expected.end.time_s);
const isShortestOfProduct = (example) => byLength.find(({ product }) => product === example.product) === example;
const faults = await onNode('bad frames and power losses', parseScenario(FAULTS));
const runs = [faults, ...examples.filter((example) =>
  process.env.ZBMS_ALL_EXAMPLES || example.name.includes('first-run') || isShortestOfProduct(example))];

function sameOn(on, chosen, iwasm = process.env.IWASM) {
  it.each(chosen.map((run) => [run.name, run]))('%s', async (_, { scenario, expected }) => {
    vi.stubEnv('IWASM', iwasm);
    onTestFinished(() => { vi.unstubAllEnvs(); });
    const { digest, events } = await runScenario(scenario, { on });
    expect(events).toEqual(expected.events);
    expect(digest).toBe(expected.digest);
  });
}

it('compares runs that differ, and faults that happen', () => {
  expect(new Set(runs.map(({ expected }) => expected.digest)).size).toBe(runs.length);
  expect(faults.expected.events.map(({ reason }) => reason))
    .toEqual(expect.arrayContaining(['frame-corrupt', 'cycle-late', 'frame-stale']));
});

describe('the digest under node:wasi', () => sameOn('wamr', runs, NODE_WASI));

describe.skipIf(lacksEmulator('the digests on the emulator'))('the digest on the emulator', () => {
  sameOn('emulator', runs);

  it('and over a serial port, for one run after another', async () => {
    const { on } = await boardOnPorts({ module: packagePath('build/zbms.wasm') });
    // Short, since QEMU's USART moves one byte at a time.
    const events = [{ at_s: 1, fault: 'corrupt-frame' }, { at_s: 1.5, fault: 'power-loss', for_s: 0.5 }];
    const short = { ...FAULTS, max_time_s: 3, events };
    const { digest } = await runScenario(parseScenario(short));
    const file = scratch({ 'first.json': JSON.stringify(short), 'second.json': JSON.stringify(short) });
    const { stdout, stderr } = zbms('run', file('first.json'), file('second.json'), '--on', on, '--json');
    expect(stderr).toBe('');
    expect(stdout.trim().split('\n').map((line) => JSON.parse(line).digest)).toEqual([digest, digest]);
  });
});

if (hasWamr('IWASM', 'the digests')) describe('the digest under iwasm', () => sameOn('wamr', runs));

if (hasWamr('WAMR_PREFIX', 'the digests on the emulator')) {
  // The larger products do not fit into the chip's RAM with the fast interpreter.
  const fitting = runs.filter(({ product }) => product === 'zbms');
  describe('the digest with WAMR in the image', () => sameOn('emulator:wamr', fitting));
}
