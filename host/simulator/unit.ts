// The simulated vehicle's side of the unit: power, clock, wheel sensors and the frames in both directions.
import { createHash } from 'node:crypto';
import { InputWriter } from '../frames/input.js';
import { isOutputIntact } from '../frames/output.js';
import { InputFlag, InputMessage, OutputFrame } from '../generated/frames.js';
import type { Scenario } from '../model/scenario.js';
import { wheelDiametersMm } from '../model/vehicle.js';
import { UnitFailure, type Target } from '../targets/target.js';
import { Wheels } from './wheels.js';
import type { World } from './world.js';

/** The calendar time at which every run begins: 2025-01-01 06:00 UTC. */
const START_CLOCK_S = 1_735_711_200;
const DIGEST_BATCH_WORDS = 16_384;

/** SHA-256 of the output frames, one after another. They are batched, since a call per frame costs more than a step. */
class Digest {
  private readonly hash = createHash('sha256');
  private readonly batch = new Int32Array(DIGEST_BATCH_WORDS);
  private count = 0;

  add(words: Int32Array, wordCount: number): void {
    if (this.count + wordCount > DIGEST_BATCH_WORDS) this.flush();
    const { batch, count } = this;
    for (let index = 0; index < wordCount; index++) batch[count + index] = words[index] as number;
    this.count = count + wordCount;
  }

  private flush(): void {
    this.hash.update(this.batch.subarray(0, this.count));
    this.count = 0;
  }

  hex(): string {
    this.flush();
    return this.hash.copy().digest('hex');
  }
}

export class UnitHarness {
  readonly input: InputWriter;
  readonly wheels: Wheels;
  readonly digest = new Digest();
  /** The payload of the last `persistent-state` message. */
  persistentState: Uint8Array | undefined;
  /** `InputFlag` bits for the next frame. */
  nextFlags = 0;
  corruptsNextFrame = false;
  sequence: number;
  private readonly output: OutputFrame;
  private readonly outputWords: Int32Array;

  constructor({ vehicle, start }: Scenario, target: Target, private readonly configuration: Uint8Array) {
    this.input = new InputWriter(target.input);
    this.output = OutputFrame.over(target.output);
    this.outputWords = new Int32Array(target.output.buffer, target.output.byteOffset, target.output.length >> 2);
    const [firstMm, secondMm] = wheelDiametersMm(vehicle);
    this.wheels = new Wheels({
      diameterMm: [firstMm, secondMm], pulsesPerTurn: vehicle.wheels.pulses_per_turn, startCount: start.wheel_count,
    });
    this.sequence = start.sequence;
  }

  powerOn(): void {
    this.input.discardMessages();
    this.nextFlags |= InputFlag.PowerOn;
    this.input.send(InputMessage.Configuration, 0, this.configuration);
    if (this.persistentState) this.input.send(InputMessage.PersistentState, 0, this.persistentState);
  }

  /** Returns the frame's length in bytes. */
  writeInput(world: World): number {
    const { frame } = this.input;
    frame.flags = this.nextFlags;
    frame.sequence = this.sequence++;
    frame.timeUs = world.toUs;
    frame.clockS = START_CLOCK_S + Math.floor(world.timeS);
    this.nextFlags = 0;
    this.wheels.write(this.input.wheels);
    world.cabs.write(frame, world.timeS);
    const lengthBytes = this.input.finish();
    if (this.corruptsNextFrame) frame.clockS ^= 1;
    this.corruptsNextFrame = false;
    return lengthBytes;
  }

  readOutput(): OutputFrame {
    if (!isOutputIntact(this.output)) throw new UnitFailure('the output frame is corrupt');
    this.digest.add(this.outputWords, this.output.lengthBytes >> 2);
    return this.output;
  }
}
