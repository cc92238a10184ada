// The log of a live board on the emulator, read as a user reads it.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { EventKind, LOG_VERSION, LogRecord } from '../../host/generated/events.js';
import { Mode } from '../../host/generated/frames.js';
import { Content, Failure } from '../../host/generated/link.js';
import { LOG_SECTOR_VERSION, LogSectorHeader } from '../../host/generated/log.js';
import { logFileOfRegion, unpackLog } from '../../host/jobs/log/file.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { spanOf } from '../../host/targets/boards/description.js';
import { modulePath } from '../../host/targets/node.js';
import { openSerialBoard } from '../../host/targets/outside.js';
import { BOARD, boardOnPorts, configurationWith, lacksEmulator, startReader, until } from '../boards/support.js';
import { scratch } from '../support/cli.js';

const SECTOR_BYTES = 128 * 1024;
const REGION = spanOf(BOARD, BOARD.engines.aot.log);
const REGION_OFFSET = REGION.address - spanOf(BOARD, [0]).address;

/** Switches on, occupies a cab, and lets the reader fall silent. The board is left on, with its port free. */
async function serve(folder, { isConfigured = true } = {}) {
  const started = await boardOnPorts({ module: modulePath('zbms'), folder, highPins: [BOARD.pins.bench_strap] });
  const reader = await startReader(started.ports.reader);
  const board = await openSerialBoard(started.ports.link);
  try {
    await until(async () => (await board.status()).isAtRest);
    if (!isConfigured) await board.load(Content.Configuration, configurationWith({ cycle_ms: 100 }));
    await until(async () => (await board.status()).mode === Mode.SL);
    started.emulator.setHighPins([BOARD.pins.bench_strap, BOARD.pins.contacts['cab-a']]);
    await until(async () => (await board.status()).mode === Mode.SB);
    clearInterval(reader.timer);
    await until(async () => (await board.status()).failure === Failure.Reader);
  } finally {
    await board.close();
  }
  return started;
}

/** Fills every slot before the reserve with a routine record of one instant. */
function fill(flash) {
  const slots = 4 * 4095 - 1024;
  flash.fill(0xff, REGION_OFFSET, REGION_OFFSET + REGION.sizeBytes);
  const record = Object.assign(new LogRecord(), { version: LOG_VERSION, kind: EventKind.Track });
  seal(record.view, LogRecord.BYTES);
  for (let slot = 0; slot < slots; slot++) {
    const sector = Math.floor(slot / 4095);
    const header = Object.assign(new LogSectorHeader(), { version: LOG_SECTOR_VERSION, generation: sector + 1 });
    seal(header.view, LogSectorHeader.BYTES);
    flash.set(header.bytes, REGION_OFFSET + sector * SECTOR_BYTES);
    flash.set(record.bytes, REGION_OFFSET + (slot + sector + 1) * LogRecord.BYTES);
  }
  return slots;
}

describe.skipIf(lacksEmulator('the tests of a board\'s log'))('a live board', () => {
  it('[ZBMS-18.17.1] keeps its records and its own failure over a power cut, for "zbms log --on"', async () => {
    const path = scratch();
    await (await serve(path(), { isConfigured: false })).emulator.stop();
    const { on } = await serve(path());
    const { stdout } = await promisify(execFile)(process.execPath,
      [packagePath('bin/zbms.js'), 'log', '--on', on, '--json', '--save', path('saved')]);
    const { records, damage } = JSON.parse(stdout);
    const service = [['power-on', 'SL', 0], ['cab-opened', 'SB', 0], ['trap', 'SF', Failure.Reader]];
    expect(records.map(({ reason, mode, detail }) => [reason, mode, detail]))
      .toEqual([['trap', 'SF', Failure.Configuration], ...service, ...service]);
    expect(records[0]).toMatchObject({ system: 'none', notes: [expect.stringMatching(/configuration is missing/)] });
    expect([damage, unpackLog('saved', readFileSync(path('saved'))).records.length]).toEqual([[], 7]);
  });

  it('[ZBMS-18.17.3] tells the firmware that its log is full, and erases nothing', async () => {
    const folder = scratch()();
    const flashPath = join(folder, 'flash.bin');
    await (await serve(folder, { isConfigured: false })).emulator.stop();
    const flash = readFileSync(flashPath);
    const slots = fill(flash);
    writeFileSync(flashPath, flash);
    await (await serve(folder)).emulator.stop();
    const region = readFileSync(flashPath).subarray(REGION_OFFSET, REGION_OFFSET + REGION.sizeBytes);
    const { records } = unpackLog('flash', logFileOfRegion(region, SECTOR_BYTES));
    expect(records.slice(slots - 1).map(({ kind }) => kind))
      .toEqual([EventKind.Track, EventKind.Mode, EventKind.Recorder, EventKind.Mode, EventKind.Fault]);
  });
});
