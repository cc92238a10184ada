// The simulated vehicle's side of the unit: power, clock, wheel sensors and the frames in both directions.
import { InputFlag, InputMessage, OutputFrame } from '../generated/frames.js';
import { InputWriter } from '../protocol/frames/input.js';
import { isOutputIntact } from '../protocol/frames/output.js';
import type { Scenario } from '../railway/scenario.js';
import { wheelDiametersMm } from '../railway/vehicle.js';
import { UnitFailure, type Target } from './target.js';
import { Wheels } from './wheels.js';
import type { World } from './world.js';

/** The calendar time at which every run begins: 2025-01-01 06:00 UTC. */
const START_CLOCK_S = 1_735_711_200;

export class UnitHarness {
  readonly input: InputWriter;
  readonly wheels: Wheels;
  /** The payload of the last `persistent-state` message. */
  persistentState: Uint8Array | undefined;
  /** `InputFlag` bits for the next frame. */
  nextFlags = 0;
  corruptsNextFrame = false;
  sequence: number;
  private readonly output: OutputFrame;

  constructor({ vehicle, start }: Scenario, target: Target, private readonly configuration: Uint8Array) {
    this.input = new InputWriter(target.input);
    this.output = OutputFrame.over(target.output);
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
    return this.output;
  }
}
