// A board that was set up with the release gets today's image.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../host/files/paths.js';
import { Mode } from '../../host/generated/frames.js';
import { readBoard } from '../../host/targets/boards/description.js';
import { buildImage } from '../../host/targets/boards/image.js';
import { modulePath } from '../../host/targets/node.js';
import { openSerialBoard } from '../../host/targets/outside.js';
import { BOARD, boardOnPorts, lacksEmulator, pinWatch, probeModule, startReader, until } from '../boards/support.js';
import { scratch } from '../support/cli.js';
import { stored, storedJson } from './stored.js';

async function ask(command: string, on: string) {
  const args = [packagePath('bin/zbms.js'), command, '--on', on, '--json'];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

describe.skipIf(lacksEmulator('the tests of the release\'s board'))('the release\'s board', () => {
  const description = parse(readFileSync(stored('board.yaml'), 'utf8'));

  it('is still built from its board.yaml', async () => {
    const folder = scratch()('own');
    cpSync(BOARD.folder, folder, { recursive: true });
    cpSync(stored('board.yaml'), `${folder}/board.yaml`);
    expect(readBoard(folder)).toMatchObject(description);
    expect((await buildImage({ module: await probeModule(), board: folder })).flashBytes).toBeGreaterThan(0);
  });

  it('keeps its wiring and the places of what it has stored', () => {
    const { pins, flash, engines: { aot, wamr } } = description;
    expect(BOARD).toMatchObject({ pins, flash, engines: { aot: { log: aot.log }, wamr: { log: wamr.log } } });
  });

  it('starts with its configuration, remembers the rack, and has its whole log', async () => {
    const folder = scratch({ 'flash.bin': gunzipSync(readFileSync(stored('flash.bin.gz'))) })();
    const pins = pinWatch();
    const highPins = [BOARD.pins.bench_strap];
    const { ports, on } = await boardOnPorts({ ...pins, module: modulePath('zbms'), folder, highPins });
    await startReader(ports.reader);
    const board = await openSerialBoard(ports.link);
    await until(async () => (await board.status()).mode === Mode.SL).finally(() => board.close());
    // The vehicle's contact says adhesion, so only the stored state can order the rack.
    expect(pins.energised()).toContain('rack-regime');
    const { status, records } = storedJson('flash');
    expect(await ask('flash', on)).toMatchObject(status);
    const log = await ask('log', on);
    expect(log.damage).toEqual([]);
    expect(log.records.slice(0, records.length)).toMatchObject(records);
  });
});
