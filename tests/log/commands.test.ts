// `zbms run --log`, `zbms log`, `zbms run --record` and `zbms replay`.
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { EventKind, LOG_VERSION, LogRecord, Reason } from '../../host/generated/events.js';
import { Mode, NO_GROUP, OutputFrame, System } from '../../host/generated/frames.js';
import { packLog } from '../../host/jobs/log/file.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { scratch, zbms } from '../support/cli.js';

const NOON_S = Date.UTC(2025, 2, 1, 12) / 1000;
const SCENARIO = `
vehicle:
  length_m: 40
  max_speed_kmh: 80
  brake_models:
    - emergency: { build_up_s: 1, deceleration_ms2: 1.2 }
      service: { build_up_s: 2, deceleration_ms2: 0.9 }
line: { length_m: 3000, speed_limits: [{ from_m: 0, kmh: 50 }] }
events:
  - { at_s: 20, fault: power-loss }
  - { at_m: 900, fault: service-brake-fails, driver: { hold_kmh: 75 } }
`;

function recordOf(fields) {
  const record =
    Object.assign(new LogRecord(), { version: LOG_VERSION, referenceGroup: NO_GROUP, system: System.Zbms }, fields);
  seal(record.view, LogRecord.BYTES);
  return record.bytes;
}

const at = (seconds, kind, reason, mode, more = {}) =>
  recordOf({ clockS: NOON_S + seconds, uptimeMs: seconds * 1000, kind, reason, mode, ...more });
const LOG = packLog([
  at(0, EventKind.Mode, Reason.PowerOn, Mode.SL),
  at(59, EventKind.Warning, Reason.StopTarget, Mode.FS,
    { speedCmS: 1250, referenceGroup: 453 * 16_384 + 7, frontM: -12 }),
  at(60, EventKind.EmergencyBrake, Reason.StopTarget, Mode.FS),
  at(86_400, EventKind.Fault, Reason.GroupMissed, Mode.SR, { detail: 8 }),
]);
const fileOf = (bytes) => scratch({ 'a.log': bytes })('a.log');
const json = (...args) => JSON.parse(zbms(...args, '--json').stdout);

function ran(...flags) {
  const path = scratch({ 's.yaml': SCENARIO });
  return { path, result: json('run', path('s.yaml'), ...flags.flatMap((flag) => [`--${flag}`, path(flag)])) };
}

describe('zbms log', () => {
  it('[ZBMS-18.17.1] holds the modes, the driver\'s actions, the groups and the brakes of a run', () => {
    const { path, result } = ran('log');
    const words = (events) => events.map(({ event, reason }) => `${event} ${reason}`);
    const logged = words(json('log', path('log')).records);
    expect(logged).toEqual(words(result.events.filter(({ reason }) => reason !== 'power-off')));
    expect(logged).toEqual(expect.arrayContaining(
      ['mode power-on', 'driver train-data', 'balise-group none', 'warning ceiling-speed',
        'emergency-brake ceiling-speed']));
  });

  it('[ZBMS-18.17.2] shows a timeline', () => {
    const { status, stdout } = zbms('log', fileOf(LOG));
    expect(status).toBe(0);
    expect(stdout).toMatch(/^2025-03-01 12:00:59 +59\.00 +FS +45\.0 +453\/7 +-12 +warning +stop-target$/m);
    expect(stdout).toContain('4 of 4 records\nEvents: 1 mode, 1 warning, 1 emergency-brake, 1 fault');
  });

  it.each([
    [['--event', 'warning, Fault'], [2, 4]],
    [['--reason', 'stop-target'], [2, 3]],
    [['--mode', 'fs', '--event', 'emergency-brake'], [3]],
    [['--to', '2025-03-01T12:00'], [1, 2]],
    [['--from', '2025-03-01 13:01:00+01:00', '--to', '2025-03-01'], [3]],
    [['--from', '2026-01-01'], []],
  ])('[ZBMS-18.17.2] filters by %j', (flags, records) => {
    expect(json('log', fileOf(LOG), ...flags).records.map(({ record }) => record)).toEqual(records);
  });

  it('[ZBMS-18.17.2] exports CSV in which numbers stay numbers and no text is a formula', () => {
    const csv = scratch()('a.csv');
    zbms('log', fileOf(Buffer.concat([LOG, recordOf({ kind: 200, reason: 65_000, mode: 99 })])), '--csv', csv);
    const rows = parse(readFileSync(csv), { columns: true }) as Record<string, string>[];
    expect(rows[1])
      .toMatchObject({ time: '2025-03-01T12:00:59Z', speed_kmh: '45', nid_c: '453', nid_bg: '7', front_m: '-12' });
    expect(rows[4]).toMatchObject({ event: 'event-200', reason: 'reason-65000', nid_c: '' });
    expect(rows.flatMap(Object.values).filter((cell) => /^[=+@]|^-\D/.test(cell))).toEqual([]);
  });

  it('marks a clock that jumps, but not a night without power', () => {
    const clocks = [[0, 0], [10, 10], [3620, 20], [90_000, 0], [-NOON_S, 0]];
    const log =
      packLog(clocks.map(([clockS, uptimeS]) => at(uptimeS, EventKind.Mode, 0, Mode.SB, { clockS: NOON_S + clockS! })));
    expect(json('log', fileOf(log)).records.map(({ notes }) => notes.join()))
      .toEqual(['', '', 'the clock jumped ahead by 3600 s', '', `the clock jumped back by ${NOON_S + 90_000} s`]);
  });

  it.each([
    ['a changed byte', Buffer.concat([LOG.subarray(0, 60), Buffer.of(0x55), LOG.subarray(61)]), [1, 5, 4], [44, 32]],
    ['lost bytes', Buffer.concat([LOG.subarray(0, 50), LOG.subarray(55)]), [1, 5, 4], [44, 27]],
    ['a cut end', LOG.subarray(0, -1), [1, 2, 5], [108, 31]],
  ])('reports %s and keeps the rest', (_name, bytes, kinds, [offset, length]) => {
    const { status, stdout, stderr } = zbms('log', fileOf(bytes), '--json');
    const words = { 1: 'mode', 2: 'warning', 5: 'emergency-brake', 4: 'fault' };
    expect(JSON.parse(stdout).records.map(({ event }) => event)).toEqual(kinds.map((kind) => words[kind]));
    expect([status, stderr]).toEqual([1, expect.stringContaining(`${length} damaged bytes at offset ${offset}`)]);
  });

  it.each([
    [Buffer.alloc(0), [], /is not a log/],
    [Buffer.from('ZBMS-LOG\x02\0\0\0'), [], /version 2; this zbms reads version 1/],
    [LOG, ['--event', 'warnign'], /nearest is warning/],
    [LOG, ['--from', '2025-02-30'], /is not a time/],
    [LOG, ['--from', '01/03/2025'], /is not a time/],
    [LOG, ['--from', '2025-03-02', '--to', '2025-03-01'], /later than/],
    [LOG, ['--on', 'node'], /either a log file or a board/],
  ])('refuses bad input %#', (bytes, flags, message) => {
    const { status, stderr } = zbms('log', fileOf(bytes), ...flags);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('does not write over its input', () => {
    const file = fileOf(LOG);
    expect(zbms('log', file, '--csv', file).status).toBe(2);
    expect(readFileSync(file)).toEqual(LOG);
  });
});

describe('zbms replay', () => {
  it('gives the digest of the run, over a loss of power', () => {
    const { path, result } = ran('record');
    expect(json('replay', path('record'))).toMatchObject({ identical: true, digest: result.digest });
  });

  it('names the first step and field that differ', () => {
    const { path } = ran('record');
    const bytes = gunzipSync(readFileSync(path('record')));
    let offset = 44;
    for (let step = 1; step < 501; step++) offset += 4 + bytes.readUInt16LE(offset) + bytes.readUInt16LE(offset + 2);
    const output = OutputFrame.over(bytes.subarray(offset + 4 + bytes.readUInt16LE(offset)));
    output.mode = Mode.IS;
    seal(output.view, output.lengthBytes);
    writeFileSync(path('record'), gzipSync(bytes));
    expect(json('replay', path('record')).difference)
      .toEqual({ step: 501, time_s: 10,
        fields: [{ field: 'mode', recorded: 'IS', replayed: expect.stringMatching(/SR|FS/) }] });
    expect(zbms('replay', path('record')))
      .toMatchObject({ status: 1, stdout: expect.stringContaining('first differs in step 501') });
  });

  it('refuses what is not a whole recording', () => {
    const { path } = ran('record', 'log');
    const whole = readFileSync(path('record'));
    writeFileSync(path('cut'), whole.subarray(0, whole.length / 2));
    writeFileSync(path('empty'), '');
    const causes = { cut: /cut short/, log: /is not a recording/, empty: /is not a recording/, absent: /no such file/,
      '': /folder/ };
    for (const [name, cause] of Object.entries(causes)) {
      expect(zbms('replay', path(name))).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    }
  });
});
