// The driver's display and controls, as the simulated driver and the browser cab use them.
import { EtcsDisplay, EtcsRequest, EtcsTrackCondition, type EtcsTrainData } from '../../../generated/etcs.js';
import { InputMessage } from '../../../generated/frames.js';
import type { World } from '../../../simulator/world.js';

export class Dmi {
  /** The latest display message; undefined while the unit has sent none since power-on. */
  display: EtcsDisplay | undefined;
  /** Those of the latest `track-conditions` message. */
  conditions: EtcsTrackCondition[] = [];
  /** The true front along the route when it was sent. */
  shownAtM = 0;

  constructor(private readonly world: World) {}

  get mode(): number {
    return this.world.output.mode;
  }

  show(payload: Uint8Array): void {
    this.display = EtcsDisplay.over(payload);
    this.shownAtM = this.world.train.alongM;
  }

  /** `action` is an `EtcsAction`. */
  request(action: number, value = 0): void {
    this.world.input.send(InputMessage.EtcsRequest, 0, Object.assign(new EtcsRequest(), { action, value }).bytes);
  }

  enter(data: EtcsTrainData, source: 'driver' | 'train'): void {
    this.world.input.send(InputMessage.EtcsTrainData, source === 'train' ? 1 : 0, data.bytes);
  }
}

/** One of the display's two lines of text. */
export function displayLine(display: EtcsDisplay, line: 'notice' | 'text'): string {
  const codes = Array.from({ length: EtcsDisplay.COUNTS[line] }, (_, index) => display[line](index));
  return String.fromCharCode(...codes.filter((code) => code !== 0));
}

export function conditionsIn(payload: Uint8Array): EtcsTrackCondition[] {
  const { BYTES } = EtcsTrackCondition;
  return Array.from({ length: Math.floor(payload.length / BYTES) },
    (_, index) => EtcsTrackCondition.over(payload.slice(index * BYTES, (index + 1) * BYTES)));
}
