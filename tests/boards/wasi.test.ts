// The WASI variant gives the bytes of the plain module, under node:wasi and under iwasm.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { INPUT_CAPACITY_BYTES, InputFrame, Key, Mode } from '../../host/generated/frames.js';
import { UnitFailure } from '../../host/simulator/target.js';
import { NodeTarget } from '../../host/targets/node.js';
import { openTarget } from '../../host/targets/open.js';
import { WasiTarget, wasiVariantOf } from '../../host/targets/wasi.js';
import { scratch, zbms } from '../support/cli.js';
import { Bench, NODE_WASI, hasWamr, probeModule } from './support.js';

const RUNTIMES = [['node:wasi', NODE_WASI]];
if (hasWamr('IWASM', 'the WASI tests')) RUNTIMES.push(['iwasm', process.env.IWASM]);

const moduleAt = (path) => new WebAssembly.Module(readFileSync(path));
const importsOf = (name) => WebAssembly.Module.imports(moduleAt(packagePath(`build/${name}`)));
const frameOf = ({ target, output }) => Buffer.from(target.output.subarray(0, output.lengthBytes));

it('imports two WASI calls, and the plain module nothing', () => {
  expect(importsOf('zbms.wasi.wasm').map(({ name }) => name)).toEqual(['fd_read', 'fd_write']);
  expect(importsOf('zbms.wasm')).toEqual([]);
});

it('says how to name iwasm, and which targets there are', async () => {
  onTestFinished(() => { vi.unstubAllEnvs(); });
  vi.stubEnv('PATH', '');
  vi.stubEnv('IWASM', '');
  await expect(openTarget('wamr', 'zbms')).rejects.toThrow(/needs iwasm on PATH, or its path in IWASM/);
  await expect(openTarget('emulator', 'zbms')).rejects.toThrow(/apt install qemu-system-arm/);
  await expect(openTarget('constructor', 'zbms')).rejects.toThrow(/use node, wamr, emulator/);
});

it('fails a run with what the runtime said, first of all', () => {
  const iwasm = scratch({ iwasm: '#!/bin/sh\necho "invalid section id"\n' })('iwasm');
  chmodSync(iwasm, 0o755);
  onTestFinished(() => { vi.unstubAllEnvs(); });
  vi.stubEnv('IWASM', iwasm);
  const { status, stdout } = zbms('run', packagePath('examples/first-run/scenario.yaml'), '--on', 'wamr');
  expect(/^FAILED: .*/m.exec(stdout)?.[0]).toMatch(/at 0.02 s: the WebAssembly runtime stopped: invalid section id$/);
  expect(status).toBe(1);
});

describe.each(RUNTIMES)('under %s', (_, program) => {
  async function startProbe() {
    const target = new WasiTarget(program, await wasiVariantOf(await probeModule()));
    onTestFinished(() => target.close());
    return new Bench(target);
  }

  it('is a filter from input frames to output frames that ends with its input', async () => {
    const bench = new Bench(new NodeTarget('zbms'));
    const [inputs, outputs] = [[], []];
    for (let cycle = 0; cycle < 5; cycle++) {
      await (cycle === 0 ? bench.powerOn() : bench.step());
      inputs.push(Buffer.from(bench.target.input.subarray(0, bench.writer.frame.lengthBytes)));
      outputs.push(frameOf(bench));
    }
    const input = Buffer.concat([...inputs, inputs[0].subarray(0, 100)]);
    const { status, stdout } = spawnSync(program, [packagePath('build/zbms.wasi.wasm')], { input });
    expect(stdout).toEqual(Buffer.concat(outputs));
    expect(status).toBe(0);
  });

  it('stays in step with Node through full frames and impossible lengths', async () => {
    const benches = [await startProbe(), new Bench(new NodeTarget(moduleAt(await probeModule())))];
    const both = async (act) => {
      for (const bench of benches) await act(bench);
      expect(frameOf(benches[0])).toEqual(frameOf(benches[1]));
      return benches[0].output.mode;
    };
    for (const lengthBytes of [0, 45, 48, 3072, 3073, 65535]) {
      expect(await both((bench) => bench.powerOn())).toBe(Mode.SR);
      const filling = new Uint8Array(INPUT_CAPACITY_BYTES - InputFrame.BYTES - 4).fill(7);
      for (const { writer } of benches) writer.send(99, 0, filling);
      expect(await both((bench) => bench.step())).toBe(Mode.SR);
      const spoil = (frame) => { frame.lengthBytes = lengthBytes; };
      expect(await both((bench) => bench.step({ spoil }))).toBe(Mode.SF);
    }
  });

  it('fails the unit at a trap, and starts anew at the next power-on', async () => {
    const bench = await startProbe();
    await bench.powerOn();
    await expect(bench.step({ keys: Key.Test })).rejects.toThrow(/unreachable/);
    await expect(bench.step()).rejects.toThrow(UnitFailure);
    expect((await bench.powerOn()).mode).toBe(Mode.SR);
  });
});
