// Reads a recording step by step, without holding it in memory.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import { unreadable } from '../../files/text.js';
import { INPUT_CAPACITY_BYTES, InputFrame, OUTPUT_CAPACITY_BYTES, OutputFrame } from '../../generated/frames.js';
import { FileHeader, RecordedStep, RecordingHeader } from '../../generated/log.js';
import { RECORDING, checkHeader, notOfFormat } from '../../protocol/log/header.js';

const DIGEST_BYTES = 32;
const LONGEST_STEP_BYTES = RecordedStep.BYTES + INPUT_CAPACITY_BYTES + OUTPUT_CAPACITY_BYTES;

/** `output` is empty if the unit gave none. */
export interface Step { input: Buffer; output: Buffer }

export class Recording {
  product = '';
  /** Known once `next` has reached the end. */
  digest = '';
  private readonly unzipped = createGunzip({ chunkSize: 2 ** 18 });
  private readonly chunks = this.unzipped[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);
  private hasBegun = false;
  private stepCount = 0;

  private constructor(private readonly path: string) {
    // An error reaches the reader through the last stream.
    pipeline(createReadStream(path), this.unzipped, () => undefined);
  }

  static async open(path: string): Promise<Recording> {
    const recording = new Recording(path);
    await recording.fill();
    checkHeader(path, recording.held, RECORDING);
    recording.take(FileHeader.BYTES);
    recording.product = recording.take(RecordingHeader.BYTES).toString('latin1').replace(/\0+$/, '');
    if (!/^[a-z0-9-]+$/.test(recording.product)) throw recording.damaged();
    return recording;
  }

  private damaged(): InputError {
    return new InputError(`${this.path}: is damaged or cut short after step ${this.stepCount}`);
  }

  private async fill(): Promise<void> {
    try {
      while (this.held.length < LONGEST_STEP_BYTES) {
        const chunk = await this.chunks.next();
        if (chunk.done) return;
        this.hasBegun = true;
        this.held = Buffer.concat([this.held, chunk.value]);
      }
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      if (!code.startsWith('Z_')) throw unreadable(this.path, cause);
      const isOtherFormat = !this.hasBegun && (code === 'Z_BUF_ERROR' || message.includes('header'));
      throw isOtherFormat ? notOfFormat(this.path, RECORDING) : this.damaged();
    }
  }

  private take(count: number): Buffer {
    if (count > this.held.length) throw this.damaged();
    const bytes = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return bytes;
  }

  /** Undefined at the end. */
  async next(): Promise<Step | undefined> {
    if (this.held.length < LONGEST_STEP_BYTES) await this.fill();
    const { inputBytes, outputBytes } = RecordedStep.over(this.take(RecordedStep.BYTES));
    if (inputBytes === 0) {
      this.digest = this.take(DIGEST_BYTES).toString('hex');
      return undefined;
    }
    const isInputSized = inputBytes >= InputFrame.BYTES && inputBytes <= INPUT_CAPACITY_BYTES;
    const isOutputSized = outputBytes === 0 ||
      (outputBytes >= OutputFrame.BYTES && outputBytes <= OUTPUT_CAPACITY_BYTES);
    if (!isInputSized || !isOutputSized) throw this.damaged();
    const step = { input: this.take(inputBytes), output: this.take(outputBytes) };
    this.stepCount++;
    return step;
  }

  close(): void {
    this.unzipped.destroy();
  }
}
