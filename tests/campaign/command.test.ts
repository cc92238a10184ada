import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import binaryen from 'binaryen';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../host/files/paths.js';
import { OutputFrame } from '../../host/generated/frames.js';
import { runCampaign } from '../../host/jobs/campaign/campaign.js';
import { generate } from '../../host/jobs/campaign/generate.js';
import { shrink } from '../../host/jobs/campaign/shrink.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { scratch, zbms } from '../support/cli.js';
import { scenarioWith, signalAt } from './support.js';

/** A release module, but it traps once it has measured more than `speedMmS`. */
function trapping(product, speedMmS) {
  const module = binaryen.readBinary(readFileSync(packagePath(`build/${product}.wasm`)));
  module.setFeatures(binaryen.Features.BulkMemoryOpt | binaryen.Features.BulkMemory | binaryen.Features.SignExt);
  const call = (name) => module.call(binaryen.getExportInfo(module.getExport(name)).value, [], binaryen.i32);
  const speed = module.i32.load(OutputFrame.OFFSETS.speedMmS, 4, call('outputFrame'));
  const trap = module.if(module.i32.gt_s(speed, module.i32.const(speedMmS)), module.unreachable());
  const body = module.block(null, [trap, call('step')], binaryen.i32);
  module.addFunction('planted', binaryen.none, binaryen.i32, [], body);
  module.removeExport('step');
  module.addFunctionExport('planted', 'step');
  return module.emitBinary();
}

const trappingAbove = (speedMmS) =>
  Object.fromEntries(['zbms', 'zbms-radio'].map((product) => [`${product}.wasm`, trapping(product, speedMmS)]));

function withModules(folder, ...args) {
  const env = { ...process.env, ZBMS_MODULES: folder };
  return spawnSync(process.execPath, [packagePath('bin/zbms.js'), ...args], { encoding: 'utf8', env });
}

describe('zbms campaign', () => {
  it('gives the same result with any number of jobs, and its progress apart from the JSON', () => {
    const [one, two] = ['1', '2'].map((jobs) => zbms('campaign', '--hours', '0.3', '--jobs', jobs, '--json'));
    expect([two.status, two.stdout]).toEqual([0, one.stdout]);
    expect(JSON.parse(one.stdout)).toMatchObject({ system: 'zbms', seed: 1, shard: '1/1', violations: [] });
    expect(one.stderr).toMatch(/ of 0\.3 h, \d+ runs, 0 violations/);
  });

  it('prints what was reached and exempted', () => {
    const { status, stdout } = zbms('campaign', '--hours', '0.01', '--jobs', '1');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/SL > SB +1\n.*Not reached: .*\nhidden-slip +0\n/s)]);
  });

  it('writes a violation as a small scenario, which fails with that module and passes with the sound one', () => {
    const path = scratch(trappingAbove(3000));
    const found = withModules(path(), 'campaign', '--hours', '0.001', '--jobs', '1', '--json', '--out', path('out'));
    const [{ checker, file }] = JSON.parse(found.stdout).violations;
    expect([found.status, checker, file]).toEqual([1, 'trap', path('out/zbms-seed-1-run-1.yaml')]);
    const text = readFileSync(file, 'utf8');
    expect(text.length).toBeLessThan(800);
    expect(parse(text).line.signals).toBeUndefined();
    const replayed = withModules(path(), 'run', file);
    expect([replayed.status, replayed.stdout]).toEqual([1, expect.stringContaining('FAILED: trap checker')]);
    expect(zbms('run', file).status).toBe(0);
  });

  it('writes a violation of the search in the same way, once for each border', () => {
    const path = scratch(trappingAbove(3000));
    const found = withModules(path(), 'campaign', '--exhaustive', '--shard', '2/9973', '--json', '--out', path('out'));
    const { violations: [{ checker, steps, file }], violations, borders } = JSON.parse(found.stdout);
    expect([found.status, checker, steps, file]).toEqual([1, 'trap', 'heedless', path('out/zbms-case-2.yaml')]);
    expect(violations.map(({ border }) => border)).toEqual(borders.map(({ name }) => name));
    expect(parse(readFileSync(file, 'utf8')).line.signals).toBeUndefined();
    expect([withModules(path(), 'run', file).status, zbms('run', file).status]).toEqual([1, 0]);
  });

  it('gives up on a unit that fails at once', () => {
    const path = scratch(trappingAbove(-1));
    const { status, stdout } = withModules(path(), 'campaign', '--jobs', '1', '--json', '--out', path('out'));
    expect([status, JSON.parse(stdout).runs, JSON.parse(stdout).violations.length]).toEqual([1, 100, 100]);
  });

  it('names a module that a worker misses', () => {
    const { status, stderr } = withModules(scratch()(), 'campaign', '--jobs', '2');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^zbms: .*zbms(-radio)?\.wasm is missing.*\n$/)]);
  });

  it.each([
    ['--hours', '0'], ['--seed', '1.5'], ['--shard', '3/2'], ['--jobs', '0'],
    ['--system', 'atp'], ['--days', '-1'], ['--days', '1', '--hours', '1'],
  ])('refuses %s %s', (...args) => {
    const { status, stdout, stderr } = zbms('campaign', ...args);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(args[0])]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

it('shards share out the runs of the whole campaign', async () => {
  const hoursOf = (run) =>
    runTrial(scenarioSchema.parse(generate({ system: 'zbms', seed: 3, run, rare: [] }))).seconds / 3600;
  const [first, second, third, fourth] = [1, 2, 3, 4].map(hoursOf);
  for (const [index, hours] of [[1, first + third], [2, second + fourth]]) {
    const result = await runCampaign({ system: 'zbms', seed: 3, hours: 2 * hours - 1e-6, shard: { index, count: 2 } });
    expect([result.runs, result.hours]).toEqual([2, expect.closeTo(hours, 5)]);
  }
});

it('shrinking keeps the cause of a violation, and nothing else', () => {
  // Wheels that are 10 % too large are beyond what the unit is specified for.
  const cause = { at_m: 1200, fault: 'wheel-diameter-error', percent: 10 };
  const scenario = scenarioWith({
    line: { signals: [signalAt(600)], gradients: [{ from_m: 0, permille: 5 }, { from_m: 900, permille: -5 }] },
    events: [{ at_s: 0, fault: 'cycle-jitter', percent: 10 }, cause, { at_m: 400, fault: 'sensor-dead' }],
  });
  const shrunk = shrink(scenario, runTrial(scenarioSchema.parse(scenario)).violations[0]);
  expect([shrunk.violation.checker, shrunk.scenario.events, shrunk.scenario.line])
    .toEqual(['position', [cause], { length_m: 2000 }]);
});
