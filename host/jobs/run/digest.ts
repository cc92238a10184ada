// The digest of a run: SHA-256 of its output frames, one after another.
import { OutputFrame } from '../../generated/frames.js';
import type { Observer } from '../../simulator/simulation.js';
import type { Target } from '../../simulator/target.js';

const BATCH_WORDS = 16_384;

/** A running SHA-256, in the form that Node's `createHash` gives it. */
export interface Sha256 {
  update(bytes: Uint8Array): unknown;
  copy(): { digest(encoding: 'hex'): string };
}

/** Frames are hashed in batches, since a call for each frame costs more than a step. */
export class Digest implements Observer {
  private readonly batch = new Int32Array(BATCH_WORDS);
  private readonly outputWords: Int32Array;
  private count = 0;

  constructor({ output }: Target, private readonly hash: Sha256) {
    this.outputWords = new Int32Array(output.buffer, output.byteOffset, output.length >> 2);
  }

  onOutput({ lengthBytes }: OutputFrame): void {
    const wordCount = lengthBytes >> 2;
    if (this.count + wordCount > BATCH_WORDS) this.flush();
    const { batch, count, outputWords } = this;
    for (let index = 0; index < wordCount; index++) batch[count + index] = outputWords[index] as number;
    this.count = count + wordCount;
  }

  private flush(): void {
    this.hash.update(new Uint8Array(this.batch.buffer, 0, this.count * Int32Array.BYTES_PER_ELEMENT));
    this.count = 0;
  }

  hex(): string {
    this.flush();
    return this.hash.copy().digest('hex');
  }
}
