import { EventKind, LOG_RECORD_BYTES, LogRecord, Reason } from '../../assembly/generated/events';
import { InputFlag, Mode, OUTPUT_FRAME_BYTES } from '../../assembly/generated/frames';
import { clock } from '../../assembly/io/clock';
import { forgetEvents, record, stampEvents } from '../../assembly/io/events';
import { input } from '../../assembly/io/input';
import { OUTPUT_ADDRESS, appendMessage, beginOutput, output, outputRoomBytes } from '../../assembly/io/output';
import { isSealed } from '../../assembly/io/sealed';

const CYCLES_PER_HOUR = 180_000;
const MESSAGE_BYTES = 4 + LOG_RECORD_BYTES;
const counts = new StaticArray<i32>(16);
let dropped = 0;

function recordAt(index: i32): LogRecord {
  return changetype<LogRecord>(OUTPUT_ADDRESS + OUTPUT_FRAME_BYTES + index * MESSAGE_BYTES + 4);
}

function endCycle(): void {
  stampEvents();
  for (let index = 0; index < (output.lengthBytes - OUTPUT_FRAME_BYTES) / MESSAGE_BYTES; index++) {
    const entry = recordAt(index);
    counts[entry.kind]++;
    if (entry.reason == Reason.EventsDropped) dropped += entry.detail;
  }
  clock.nowMs += 20;
  beginOutput();
}

function idle(cycles: i32): void {
  for (let cycle = 0; cycle < cycles; cycle++) endCycle();
}

describe('event records', () => {
  beforeEach(() => {
    counts.fill(0);
    dropped = 0;
    input.flags = 0;
    clock.powerOn();
    forgetEvents();
    beginOutput();
  });

  it('[ZBMS-18.17.1] carry time, place, speed and mode under a check', () => {
    clock.nowMs = 1234;
    input.clockS = 99;
    record(EventKind.Fault, Reason.GroupMissed, 7);
    output.mode = Mode.FS;
    output.speedMmS = 12_340;
    output.referenceGroup = 42;
    output.frontMm = 56_000;
    stampEvents();
    const entry = recordAt(0);
    expect<i32[]>([entry.kind, entry.reason, entry.detail, entry.clockS, entry.uptimeMs])
      .toStrictEqual([EventKind.Fault, Reason.GroupMissed, 7, 99, 1234]);
    expect<i32[]>([entry.mode, entry.speedCmS, entry.referenceGroup, entry.frontM])
      .toStrictEqual([Mode.FS, 1234, 42, 56]);
    expect(isSealed(changetype<usize>(entry), LOG_RECORD_BYTES)).toBe(true);
  });

  it('[ZBMS-18.17.1] are all kept in an hour with a group and four track events every 10 s', () => {
    for (let group = 0; group < 360; group++) {
      record(EventKind.BaliseGroup, Reason.None, group);
      for (let event = 0; event < 4; event++) record(EventKind.Track, Reason.TrackData);
      idle(500);
    }
    expect<i32[]>([counts[EventKind.BaliseGroup], counts[EventKind.Track], dropped]).toStrictEqual([360, 1440, 0]);
  });

  it('[ZBMS-18.17.3] are limited in a storm, and every dropped one is counted', () => {
    for (let cycle = 0; cycle < CYCLES_PER_HOUR; cycle++) {
      record(EventKind.Odometry, cycle & 1 ? Reason.SlipEnded : Reason.SlipBegan);
      if (cycle % 9000 == 0) record(EventKind.EmergencyBrake, Reason.StopTarget);
      endCycle();
    }
    idle(501);
    expect(counts[EventKind.Odometry]).toBeLessThanOrEqual(256 + 1800);
    expect(counts[EventKind.Odometry] + dropped).toBe(CYCLES_PER_HOUR);
    expect(counts[EventKind.Recorder]).toBeLessThanOrEqual(361);
    expect(counts[EventKind.EmergencyBrake]).toBe(20);
  });

  it('keep another fault during a storm of one fault', () => {
    for (let cycle = 0; cycle < 1000; cycle++) {
      record(EventKind.Fault, Reason.BaliseUnreadable);
      endCycle();
    }
    for (let sensor = 1; sensor <= 2; sensor++) {
      record(EventKind.Fault, Reason.BaliseUnreadable);
      record(EventKind.Fault, Reason.SensorFailed, sensor);
      expect(recordAt(0).reason).toBe(Reason.SensorFailed);
      expect(recordAt(0).detail).toBe(sensor);
      endCycle();
    }
  });

  it('keep the vital kinds in a crowded cycle', () => {
    for (let event = 0; event < 40; event++) record(EventKind.Fault, Reason.BaliseUnreadable);
    record(EventKind.EmergencyBrake, Reason.GroupMissed);
    record(EventKind.Mode, Reason.GroupMissed);
    endCycle();
    expect<i32[]>([counts[EventKind.Fault], counts[EventKind.EmergencyBrake], counts[EventKind.Mode], dropped])
      .toStrictEqual([12, 1, 1, 28]);
  });

  it('are counted in the next cycle if the frame has no room', () => {
    appendMessage(99, 0, outputRoomBytes());
    record(EventKind.Track, Reason.TrackData);
    stampEvents();
    beginOutput();
    endCycle();
    expect(dropped).toBe(1);
  });

  it('mark a full store at once and then every ten minutes', () => {
    input.flags = InputFlag.LogFull;
    idle(30_000);
    expect(counts[EventKind.Recorder]).toBe(1);
    idle(1);
    expect(counts[EventKind.Recorder]).toBe(2);
  });
});
