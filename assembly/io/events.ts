// Event records for the diagnostic memory (ZBMS 18.17). They leave in the output frame; see docs/log.md.
import { EventKind, LOG_RECORD_BYTES, LOG_VERSION, LogRecord, Reason } from '../generated/events';
import { InputFlag, OUTPUT_FRAME_BYTES, OutputMessage } from '../generated/frames';
import { LOG_FULL_MARK_MS } from '../generated/log';
import { clock } from './clock';
import { forgetAllowances, takeAllowance } from './event-limit';
import { input } from './input';
import { zero } from './memory';
import { Message, findMessage } from './messages';
import { OUTPUT_ADDRESS, appendMessage, output, outputRoomBytes } from './output';
import { seal } from './sealed';

/** Leaves room in the output frame for other messages. */
const MAX_RECORDS_PER_CYCLE = 12;
/** The first of each of these in a cycle is recorded even beyond that number. */
const VITAL_KINDS = (1 << EventKind.Mode) | (1 << EventKind.EmergencyBrake) | (1 << EventKind.Fault);
const DROP_REPORT_MS = 10_000;

@unmanaged
class Recorder {
  nextDropReportMs: i64;
  nextFullMarkMs: i64;
  droppedCount: i32;
  recordsInCycle: i32;
  /** A bit for each `EventKind`. */
  kindsInCycle: i32;
}

const recorder = changetype<Recorder>(memory.data(offsetof<Recorder>(), 8));

export function forgetEvents(): void {
  zero<Recorder>(recorder);
  forgetAllowances();
}

/** False if the output frame is full. */
function append(kind: EventKind, reason: i32, detail: i32): bool {
  if (outputRoomBytes() < LOG_RECORD_BYTES) return false;
  const entry = changetype<LogRecord>(appendMessage(OutputMessage.LogRecord, 0, LOG_RECORD_BYTES));
  entry.kind = kind;
  entry.reason = reason;
  entry.detail = detail;
  recorder.recordsInCycle++;
  recorder.kindsInCycle |= 1 << kind;
  return true;
}

export function record(kind: EventKind, reason: i32, detail: i32 = 0): void {
  const isFirstVital = ((1 << kind) & VITAL_KINDS & ~recorder.kindsInCycle) != 0;
  const fitsCycle = recorder.recordsInCycle < MAX_RECORDS_PER_CYCLE || isFirstVital;
  if (!(fitsCycle && takeAllowance(kind, reason) && append(kind, reason, detail))) recorder.droppedCount++;
}

function reportDrops(): void {
  if (clock.nowMs < recorder.nextDropReportMs) return;
  if (!append(EventKind.Recorder, Reason.EventsDropped, recorder.droppedCount)) return;
  recorder.droppedCount = 0;
  recorder.nextDropReportMs = clock.nowMs + DROP_REPORT_MS;
}

/** Repeats `LogFull` at intervals. From these records, a log store that is full can tell how long the unit has run. */
function markFullStore(): void {
  if (clock.nowMs < recorder.nextFullMarkMs) return;
  if (append(EventKind.Recorder, Reason.LogFull, 0)) recorder.nextFullMarkMs = clock.nowMs + LOG_FULL_MARK_MS;
}

function stamp(entry: LogRecord): void {
  entry.version = LOG_VERSION;
  entry.clockS = input.clockS;
  entry.uptimeMs = <u32>clock.nowMs;
  entry.referenceGroup = output.referenceGroup;
  entry.frontM = output.frontMm / 1000;
  entry.speedCmS = output.speedMmS / 10;
  entry.mode = output.mode;
  entry.system = output.system;
  seal(changetype<usize>(entry), LOG_RECORD_BYTES);
}

/** Gives this cycle's records their time, place and mode from the finished output frame. */
export function stampEvents(): void {
  if (recorder.droppedCount > 0) reportDrops();
  if (input.flags & InputFlag.LogFull) markFullStore();
  if (recorder.recordsInCycle == 0) return;
  const end = OUTPUT_ADDRESS + <usize>output.lengthBytes;
  let message: Message | null = findMessage(OutputMessage.LogRecord, OUTPUT_ADDRESS + OUTPUT_FRAME_BYTES, end);
  while (message != null) {
    stamp(changetype<LogRecord>(message.payload));
    message = findMessage(OutputMessage.LogRecord, message.end, end);
  }
  recorder.recordsInCycle = 0;
  recorder.kindsInCycle = 0;
}
