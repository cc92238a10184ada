// Log files, the log region of a board, and recordings.
import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { InputError } from '../../host/base/errors.js';
import type { Random } from '../../host/base/random.js';
import { LOG_VERSION, LogRecord } from '../../host/generated/events.js';
import { OutputFrame } from '../../host/generated/frames.js';
import { RecordedStep, RecordingHeader } from '../../host/generated/log.js';
import { ANALYSES } from '../../host/jobs/log/analyses.js';
import { logFileOfRegion, packLog, unpackLog } from '../../host/jobs/log/file.js';
import { Recording } from '../../host/jobs/log/recording.js';
import { replayOn, type ReplayResult } from '../../host/jobs/log/replay.js';
import { ALL_REASON_WORDS, reasonWord } from '../../host/protocol/frames/events.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { entryOf } from '../../host/protocol/log/entries.js';
import { RECORDING, headerOf } from '../../host/protocol/log/header.js';
import { NodeTarget } from '../../host/targets/node.js';
import { openTarget } from '../../host/targets/open.js';
import { readProducts } from '../firmware/products.js';
import { outcomeOf } from './host-link.js';
import type { FuzzTarget } from './property.js';
import { wildRecord } from './records.js';
import { journeysOf } from './starts.js';
import { damaged, times, wildBytes, wildInteger } from './wild.js';

const REASONS = times(1000, (code) => code).filter((code) => ALL_REASON_WORDS.includes(reasonWord(code)));
const SLOTS_IN_SECTOR = 8;

function wildLogRecord(random: Random): Uint8Array {
  const record = LogRecord.over(wildRecord(random, 'LogRecord', new LogRecord().bytes, 0.9));
  if (random.chance(0.8)) Object.assign(record, { kind: random.integer(0, 15), reason: random.pick(REASONS) });
  record.version = LOG_VERSION;
  seal(record.view, LogRecord.BYTES);
  return record.bytes;
}

/** All that `zbms log` works out. */
function report(file: Buffer): string {
  const entries = unpackLog('log', file).records.map(entryOf);
  for (const analysis of ANALYSES) analysis.mark?.(entries);
  const text = JSON.stringify([entries, ANALYSES.map((analysis) => analysis.summarise?.(entries))]);
  if (/NaN|undefined|Infinity/.test(text)) throw new Error(`the report holds nonsense: ${text}`);
  return text;
}

/** Damage between records must change nothing but the list of damaged places. */
export const logs: FuzzTarget = {
  cases: 3000,
  mostSteps: 30,
  prepare: () => async (setting, steps, tally) => {
    const pieces = steps.map((random) => {
      // Shorter than a record, so that it cannot hold one.
      const junk = damaged(random, wildLogRecord(random)).subarray(0, random.chance(0.3) ? LogRecord.BYTES - 8 : 0);
      return { junk, record: wildLogRecord(random) };
    });
    const file = packLog(pieces.flatMap(({ junk, record }) => [junk, record]));
    const twin = packLog(pieces.map(({ record }) => record));
    if (report(file) !== report(twin)) throw new Error('damage changed the report');
    const reported = unpackLog('log', file).damage.map((damage) => damage.length_bytes);
    if (reported.join() !== pieces.map(({ junk }) => junk.length).filter(Boolean).join()) {
      throw new Error(`the damage was reported as ${reported.join()} bytes`);
    }
    for (const { junk } of pieces) tally.add(junk.length > 0 ? 'records after damage' : 'records');
    report(logFileOfRegion(file.subarray(setting.pick([0, 12])), SLOTS_IN_SECTOR * LogRecord.BYTES));
    const outcome = await outcomeOf(() => report(Buffer.from(damaged(setting, file))));
    tally.add(outcome instanceof InputError ? 'refused' : 'read');
  },
};

type Step = readonly [input: Uint8Array, output: Uint8Array];

function recordingOf(product: string, steps: readonly Step[]): Buffer {
  const header = new RecordingHeader();
  header.bytes.set(Buffer.from(product, 'latin1'));
  const digest = steps.reduce((hash, [, output]) => hash.update(output), createHash('sha256')).digest();
  const body = steps.flatMap(([input, output]) =>
    [Object.assign(new RecordedStep(), { inputBytes: input.length, outputBytes: output.length }).bytes, input, output]);
  return Buffer.concat([headerOf(RECORDING), header.bytes, ...body, new RecordedStep().bytes, digest]);
}

async function replay(bytes: Uint8Array): Promise<ReplayResult> {
  const path = `build/tests/fuzz/${process.pid}.rec`;
  mkdirSync('build/tests/fuzz', { recursive: true });
  writeFileSync(path, bytes);
  const recording = await Recording.open(path).finally(() => rmSync(path));
  try {
    return await replayOn(await openTarget('node', recording.product), recording);
  } finally {
    recording.close();
  }
}

/** A recording that has lost or gained anything that matters must never replay as identical in all its steps. */
export const recordings: FuzzTarget = {
  cases: 500,
  mostSteps: 4,
  async prepare() {
    const [journey] = await journeysOf('zbms');
    const target = new NodeTarget('zbms');
    const sound = (journey?.frames ?? []).slice(0, 40).map((input): Step => {
      target.input.set(input);
      target.step();
      return [input, target.output.slice(0, OutputFrame.over(target.output).lengthBytes)];
    });
    const whole = await replay(gzipSync(recordingOf('zbms', sound)));
    if (!whole.identical) throw new Error('the undamaged recording does not replay');
    return async (_, steps, tally) => {
      for (const random of steps) {
        const wildFrame = (): Uint8Array => wildBytes(random, wildInteger(random, 0, random.pick([100, 4000])));
        const at = random.integer(0, sound.length - 1);
        const [input = wildFrame(), output = wildFrame()] = sound[at] ?? [];
        const bytes = random.pick([
          () => damaged(random, gzipSync(recordingOf('zbms', sound))),
          () => gzipSync(damaged(random, recordingOf('zbms', sound))),
          () => gzipSync(recordingOf('zbms', sound.with(at, random.pick([
            [wildFrame(), output], [input, wildFrame()], [input, damaged(random, output)],
          ] as const)))),
          () => gzipSync(recordingOf(random.pick([...Object.keys(readProducts()), '../zbms', 'none', '']), sound)),
        ])();
        const outcome = await outcomeOf(() => replay(bytes));
        if (outcome instanceof InputError) tally.add('refused');
        else if (!outcome.identical) tally.add('differs');
        else if (outcome.digest === whole.digest) tally.add('identical');
        else throw new Error('a damaged recording replays as identical');
      }
    };
  },
};
