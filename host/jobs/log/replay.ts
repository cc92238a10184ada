// Gives the input frames of a recording to a target and finds the first output that differs.
import { createHash } from 'node:crypto';
import { LogRecord } from '../../generated/events.js';
import { InputFrame, OUTPUT_MESSAGE_WORDS, OutputFrame, OutputMessage } from '../../generated/frames.js';
import { describeEvent, modeWord } from '../../protocol/frames/events.js';
import type { Message } from '../../protocol/frames/messages.js';
import { displayText, isOutputIntact, outputMessages } from '../../protocol/frames/output.js';
import { UnitFailure, type Target } from '../../simulator/target.js';
import type { Recording } from './recording.js';

interface FieldDifference { field: string; recorded: string; replayed: string }

/** The names are those of `zbms replay --json`. */
export interface ReplayResult {
  identical: boolean;
  steps: number;
  /** Of the output frames so far. */
  digest: string;
  /** `time_s` counts from the first step. */
  difference?: { step: number; time_s: number; fields: FieldDifference[] };
}

const NO_OUTPUT = new Uint8Array(0);
/** Fields that follow from the others, and so tell nothing of their own about a difference. */
const DERIVED_FIELDS = ['check', 'lengthBytes'];

async function stepOn(target: Target, input: Uint8Array): Promise<Uint8Array> {
  target.input.set(input);
  try {
    await target.step(input.length);
  } catch (error) {
    if (error instanceof UnitFailure) return NO_OUTPUT;
    throw error;
  }
  const frame = OutputFrame.over(target.output);
  return isOutputIntact(frame) ? target.output.subarray(0, frame.lengthBytes) : NO_OUTPUT;
}

function describeMessage({ type, payload }: Message): string {
  const hex = Buffer.from(payload).toString('hex');
  if (type !== OutputMessage.LogRecord || payload.length !== LogRecord.BYTES) {
    return `${OUTPUT_MESSAGE_WORDS[type] ?? type} ${hex}`;
  }
  const { event, reason } = describeEvent(LogRecord.over(payload));
  return `${event} ${reason} ${hex}`;
}

function fieldsOf(bytes: Uint8Array): Record<string, string> {
  const frame = OutputFrame.over(bytes);
  const names = Object.keys(OutputFrame.OFFSETS) as (keyof typeof OutputFrame.OFFSETS)[];
  return {
    ...Object.fromEntries(names.map((name) => [name, String(frame[name])])),
    mode: modeWord(frame.mode),
    text: displayText(frame),
    messages: (frame.lengthBytes === bytes.length && outputMessages(frame).map(describeMessage).join(', ')) || 'none',
  };
}

function differences(recordedBytes: Uint8Array, replayedBytes: Uint8Array): FieldDifference[] {
  if (recordedBytes.length === 0 || replayedBytes.length === 0) {
    const presence = ({ length }: Uint8Array): string => (length === 0 ? 'none' : 'given');
    return [{ field: 'frame', recorded: presence(recordedBytes), replayed: presence(replayedBytes) }];
  }
  const replayed = fieldsOf(replayedBytes);
  const all = Object.entries(fieldsOf(recordedBytes))
    .map(([field, recorded]) => ({ field, recorded, replayed: replayed[field] ?? '' }))
    .filter((difference) => difference.recorded !== difference.replayed);
  const telling = all.filter(({ field }) => !DERIVED_FIELDS.includes(field));
  return telling.length > 0 ? telling : all;
}

export async function replayOn(target: Target, recording: Recording): Promise<ReplayResult> {
  const hash = createHash('sha256');
  let steps = 0;
  let elapsedUs = 0;
  let lastUs: number | undefined;
  for (let step = await recording.next(); step; step = await recording.next()) {
    const { timeUs } = InputFrame.over(step.input);
    elapsedUs += (timeUs - (lastUs ?? timeUs)) >>> 0;
    lastUs = timeUs;
    steps++;
    const output = await stepOn(target, step.input);
    hash.update(output);
    if (step.output.equals(output)) continue;
    const difference = { step: steps, time_s: elapsedUs / 1e6, fields: differences(step.output, output) };
    return { identical: false, steps, digest: hash.digest('hex'), difference };
  }
  const digest = hash.digest('hex');
  return { identical: digest === recording.digest, steps, digest };
}
