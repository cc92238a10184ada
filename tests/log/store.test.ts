// The board's log store, compiled for this machine. Its flash is read back with the host's reader.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { EventKind, Reason } from '../../host/generated/events.js';
import { logFileOfRegion, unpackLog } from '../../host/jobs/log/file.js';
import { scratch } from '../support/cli.js';
import { lacksPrograms } from '../support/needs.js';

const RIG = packagePath('build/tests/store-rig');
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const BOARD = { sectorBytes: 128 * 1024, sectors: 4 };
const SMALL = { sectorBytes: 4096, sectors: 20 };
/** 4,095 records in each sector, less the reserve. */
const ROUTINE_SLOTS = 4 * 4095 - 1024;

const put = (count: number, stepMs: number, kind: number = EventKind.BaliseGroup, reason = 0, clockS = 0) =>
  `put ${count} ${kind} ${reason} ${stepMs} ${clockS}`;
const marks = (count: number, stepMs = 10 * MINUTE_MS) => put(count, stepMs, EventKind.Recorder, Reason.LogFull);
const repeat = (count: number, ...commands: string[]) => Array.from({ length: count }, () => commands).flat();

function drive({ sectorBytes, sectors }: typeof BOARD, ...commands: string[]) {
  const image = scratch()('flash');
  const input = `${['open', ...commands].join('\n')}\n`;
  const answers = execFileSync(RIG, [image, `${sectorBytes}`, `${sectors}`], { input, encoding: 'utf8' })
    .trim().split('\n').map((line) => line.split(' ').map(Number));
  const { records, damage } = unpackLog('flash', logFileOfRegion(readFileSync(image), sectorBytes));
  const serials = records.map(({ detail }) => detail);
  expect(damage).toEqual([]);
  expect(serials.every((serial, index) => serial === (serials[0] ?? 0) + index)).toBe(true);
  return { answers, oldest: serials[0], count: serials.length };
}

describe.skipIf(lacksPrograms('the log store tests', 'gcc'))('the log store', () => {
  beforeAll(() => {
    mkdirSync(packagePath('build/tests'), { recursive: true });
    const common = ['log_store', 'flash_ram', 'sealed'].map((name) => `boards/common/${name}.c`);
    execFileSync('gcc', ['-std=c11', '-O2', '-Wall', '-Wextra', '-Wconversion', '-Werror', '-Iboards/common',
      '-Iboards/generated', 'tests/log/store-rig.c', ...common, '-o', RIG], { cwd: packagePath('.') });
  }, 60_000);

  it('[ZBMS-18.17.3] holds 36 hours with a balise group every 10 s', () => {
    expect(drive(BOARD, put(12_960, 10_000), 'open')).toEqual({ answers: [[12_960, 0]], oldest: 1, count: 12_960 });
  });

  it('[ZBMS-18.17.3] refuses a storm instead of overwriting, also after a restart', () => {
    const { answers, oldest } = drive(BOARD, put(50_000, 20), 'open', put(10, 20));
    expect(answers).toEqual([[ROUTINE_SLOTS, 1], [0, 1]]);
    expect(oldest).toBe(1);
  });

  it('[ZBMS-18.17.3] erases a sector at 36 hours and not a millisecond sooner', () => {
    const after = (ms: number) => drive(BOARD, put(12_000, 0), put(1, ms), 'open').oldest;
    expect(after(36 * HOUR_MS - 1)).toBe(1);
    expect(after(36 * HOUR_MS)).toBe(4096);
  });

  it('[ZBMS-18.17.3] is not misled by a calendar that jumps or restarts, nor by many power-ons', () => {
    const calendars = [1_700_000_000, 4_000_000_000, 0, 1_800_000_000];
    const sessions = calendars.flatMap((clockS) => [put(3500, 8000, EventKind.Track, 0, clockS), 'open']);
    expect(drive(BOARD, ...sessions, ...repeat(50, put(1, 1000), 'open'))).toMatchObject({ oldest: 1, count: 14_050 });
  });

  it('goes round for weeks of service without refusing a record', () => {
    const { answers, count } = drive(BOARD, ...repeat(30, put(3240, 20_000), 'open'));
    expect(answers).toEqual(Array(30).fill([3240, 0]));
    expect(count * 20_000).toBeGreaterThan(36 * HOUR_MS);
  });

  it.each([
    [EventKind.Fault, EventKind.Mode, EventKind.EmergencyBrake],
    [EventKind.EmergencyBrake, EventKind.Fault, EventKind.Mode],
  ])('[ZBMS-18.17.1] keeps room for each vital kind when kind %i has filled it', (storm, second, third) => {
    const { answers } = drive(BOARD, put(20_000, 1, storm), 'open', put(1, 1, storm), put(300, 1, second), 'open',
      put(300, 1, third));
    expect(answers).toEqual([[ROUTINE_SLOTS + 256, 1], [0, 1], [256, 1], [256, 1]]);
  });

  it('[ZBMS-18.17.3] records again once its marks prove 36 hours, however often it restarts', () => {
    const storms = [EventKind.Track, EventKind.Fault, EventKind.Mode, EventKind.EmergencyBrake]
      .map((kind) => put(20_000, 0, kind));
    const restarts = repeat(300, 'open', marks(1, 0));
    const days = (lastMarks: number) =>
      drive(BOARD, ...storms, ...restarts, marks(108), 'open', marks(lastMarks), 'open', put(1, 1));
    expect(days(107).answers.at(-1)).toEqual([0, 1]);
    expect(days(108).answers.at(-1)).toEqual([1, 0]);
  });

  it.each([0, 50, 125])('loses at most the record being written at a cut in any byte after %i records', (count) => {
    // Four records, and a sector's header of 12 bytes where one is begun.
    const cuts = drive(SMALL, put(count, 1), 'sweep-put 4').answers.at(-1);
    expect(cuts).toEqual([4 * 32 + (count === 50 ? 0 : 12)]);
  });

  it('[ZBMS-18.17.3] loses nothing younger at a cut in any byte of an erase', () => {
    expect(drive(SMALL, put(1300, 0), put(1, 36 * HOUR_MS), 'sweep-open').answers.at(-1)).toEqual([4096]);
  }, 60_000);
});
