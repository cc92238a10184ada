// Sends a telegram to one of the train's antennas, with the noise and the faults of the scenario.
import { airGapPayload } from '../frames/input.js';
import { InputMessage } from '../generated/frames.js';
import type { Transmission, World } from '../simulator/world.js';
import { airGapStream } from '../telegram/air-gap.js';

const INVERTED_CHANCE = 0.1;

export function sendOverAirGap(world: World, timeUs: number, source: Omit<Transmission, 'received'>): void {
  const { faults: { bitErrors, bitSlips }, timeS, random } = world;
  const received = airGapStream(source.sent, random, {
    isInverted: random.chance(INVERTED_CHANCE),
    bitErrors: timeS < bitErrors.untilS ? bitErrors.bits : 0,
    bitSlips: timeS < bitSlips.untilS ? bitSlips.bits : 0,
  });
  const type = source.balise ? InputMessage.Balise : InputMessage.Loop;
  world.input.send(type, source.antenna, airGapPayload(timeUs, received.bits, received.bitCount));
  const { id, antenna, sent, balise } = source;
  world.transmissions.push({ id, antenna, sent, received, balise });
}
