// `zbms board emulate`, as a user without hardware would try flashing with it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksEmulator } from './support.js';

async function emulate(...args: string[]) {
  const child = spawn(process.execPath, [packagePath('bin/zbms.js'), 'board', 'emulate', ...args]);
  onTestFinished(() => { child.kill(); });
  const [, port] = /^link +serial:(\S+)$/m.exec(String(await once(child.stdout, 'data')));
  const interrupt = async () => {
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  };
  return { on: `serial:${port}`, interrupt };
}

describe.skipIf(lacksEmulator('the test of zbms board emulate'))('zbms board emulate', () => {
  it('keeps what was flashed on the bench for a live start, which waits for its reader', async () => {
    const file = scratch();
    const bench = await emulate('--keep', file('board'));
    expect(zbms('flash', '--on', bench.on, '--vehicle', packagePath('examples/first-run/vehicle.yaml')).status).toBe(0);
    await bench.interrupt();
    expect(existsSync(file('board/flash.bin'))).toBe(true);

    const live = await emulate('--keep', file('board'), '--live');
    expect(JSON.parse(zbms('flash', '--on', live.on, '--json').stdout))
      .toMatchObject({ operation: 'live', cycle_ms: 20, failure: 'reader', outputs: [] });
    const { status, stderr } = zbms('run', packagePath('examples/first-run/scenario.yaml'), '--on', live.on);
    expect(stderr).toMatch(/the board is live and takes no frames/);
    expect(status).toBe(2);
    await live.interrupt();
  });
});
