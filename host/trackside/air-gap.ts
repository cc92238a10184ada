// Sends a telegram to one of the train's antennas, with the noise and the faults of the scenario.
import { airGapPayload } from '../frames/input.js';
import type { World } from '../simulator/world.js';
import { airGapStream } from '../telegram/air-gap.js';
import type { ShapedBits } from '../telegram/bits.js';

const INVERTED_CHANCE = 0.1;

/** `type` is the `balise` or `loop` message, and `antenna` a `Cab`. */
export function sendOverAirGap(world: World, type: number, antenna: number, timeUs: number, telegram: ShapedBits): void {
  const { faults: { bitErrors, bitSlips }, timeS, random } = world;
  const { bits, bitCount } = airGapStream(telegram, random, {
    isInverted: random.chance(INVERTED_CHANCE),
    bitErrors: timeS < bitErrors.untilS ? bitErrors.bits : 0,
    bitSlips: timeS < bitSlips.untilS ? bitSlips.bits : 0,
  });
  world.input.send(type, antenna, airGapPayload(timeUs, bits, bitCount));
}
