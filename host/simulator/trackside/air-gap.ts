// Sends a telegram to one of the train's antennas, with the noise and the faults of the scenario.
import { InputMessage } from '../../generated/frames.js';
import { airGapPayload } from '../../protocol/frames/input.js';
import { airGapStream } from '../../protocol/telegram/air-gap.js';
import type { Transmission, World } from '../world.js';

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
