// Observers that write a run's log and its recording. See docs/layouts/log.md.
import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { writeResultFile, writing } from '../../files/results.js';
import type { LogRecord } from '../../generated/events.js';
import { INPUT_CAPACITY_BYTES, OUTPUT_CAPACITY_BYTES } from '../../generated/frames.js';
import { RecordedStep, RecordingHeader } from '../../generated/log.js';
import { RECORDING, headerOf } from '../../protocol/log/header.js';
import type { Observer, Simulation } from '../../simulator/simulation.js';
import { packLog } from './file.js';

const BATCH_BYTES = 2 ** 20;
const LONGEST_STEP_BYTES = RecordedStep.BYTES + INPUT_CAPACITY_BYTES + OUTPUT_CAPACITY_BYTES;

export interface Keeper extends Observer {
  /** Completes the file once the run has ended. */
  finish(digest: string): void;
}

class LogKeeper implements Keeper {
  private readonly records: Uint8Array[] = [];

  /** The file is made at once, so that a wrong path is reported before the run. */
  constructor(private readonly path: string) {
    this.finish();
  }

  onLogRecord(record: LogRecord): void {
    this.records.push(record.bytes);
  }

  finish(): void {
    writeResultFile(this.path, packLog(this.records));
  }
}

/** A day has four million steps, so they go to the file in batches, each a gzip member. */
class RecordingKeeper implements Keeper {
  private readonly batch = new Uint8Array(BATCH_BYTES + LONGEST_STEP_BYTES);
  private readonly view = new DataView(this.batch.buffer);
  private lengthBytes = 0;
  private step: RecordedStep | undefined;

  constructor(private readonly path: string, product: string) {
    const header = new RecordingHeader();
    header.bytes.set(Buffer.from(product, 'latin1'));
    writeResultFile(path, gzipSync(Buffer.concat([headerOf(RECORDING), header.bytes])));
  }

  private add(bytes: Uint8Array): void {
    this.batch.set(bytes, this.lengthBytes);
    this.lengthBytes += bytes.length;
  }

  private flush(): void {
    const member = gzipSync(this.batch.subarray(0, this.lengthBytes), { level: 1 });
    writing(this.path, () => appendFileSync(this.path, member));
    this.lengthBytes = 0;
  }

  onInput(frame: Uint8Array): void {
    this.step = new RecordedStep(this.view, this.lengthBytes);
    this.step.inputBytes = frame.length;
    this.lengthBytes += RecordedStep.BYTES;
    this.add(frame);
  }

  onCycle({ target, world, hasUnitFailed }: Simulation): void {
    if (!this.step) return;
    this.step.outputBytes = hasUnitFailed ? 0 : world.output.lengthBytes;
    this.add(target.output.subarray(0, this.step.outputBytes));
    this.step = undefined;
    if (this.lengthBytes >= BATCH_BYTES) this.flush();
  }

  finish(digest: string): void {
    this.add(new RecordedStep().bytes);
    this.add(Buffer.from(digest, 'hex'));
    this.flush();
  }
}

/** For the options `--log` and `--record`. */
export function keepersFor({ log, record }: { log?: string; record?: string }, product: string): Keeper[] {
  return [
    ...(log === undefined ? [] : [new LogKeeper(log)]),
    ...(record === undefined ? [] : [new RecordingKeeper(record, product)]),
  ];
}
