// Event records for the diagnostic memory (ZBMS 18.17). They leave in the output frame.
import { EventKind, LOG_RECORD_BYTES, LOG_VERSION, LogRecord, Reason } from '../generated/events';
import { OUTPUT_FRAME_BYTES, OutputMessage } from '../generated/frames';
import { clock } from './clock';
import { input } from './input';
import { Message, findMessage } from './messages';
import { OUTPUT_ADDRESS, appendMessage, output } from './output';
import { seal } from './sealed';

/** Leaves most of the output frame to other messages. */
const MAX_RECORDS_PER_CYCLE = 12;

let recordsInCycle = 0;
let droppedCount = 0;

export function forgetEvents(): void {
  recordsInCycle = 0;
  droppedCount = 0;
}

function append(kind: EventKind, reason: i32, detail: i32): void {
  const entry = changetype<LogRecord>(appendMessage(OutputMessage.LogRecord, 0, LOG_RECORD_BYTES));
  entry.kind = kind;
  entry.reason = reason;
  entry.detail = detail;
  recordsInCycle++;
}

export function record(kind: EventKind, reason: i32, detail: i32 = 0): void {
  if (recordsInCycle < MAX_RECORDS_PER_CYCLE) append(kind, reason, detail);
  else droppedCount++;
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
  if (droppedCount > 0) append(EventKind.Recorder, Reason.EventsDropped, droppedCount);
  if (recordsInCycle == 0) return;
  const end = OUTPUT_ADDRESS + <usize>output.lengthBytes;
  let message: Message | null = findMessage(OutputMessage.LogRecord, OUTPUT_ADDRESS + OUTPUT_FRAME_BYTES, end);
  while (message != null) {
    stamp(changetype<LogRecord>(message.payload));
    message = findMessage(OutputMessage.LogRecord, message.end, end);
  }
  forgetEvents();
}
