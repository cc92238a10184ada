// Sends a telegram to one of the train's antennas, with the noise and the faults of the scenario.
import { InputMessage } from '../../generated/frames.js';
import { airGapPayload } from '../../protocol/frames/input.js';
import { airGapStream } from '../../protocol/telegram/air-gap.js';
import { shape } from '../../protocol/telegram/shape.js';
import type { Transmission, World } from '../world.js';

const INVERTED_CHANCE = 0.1;

export function sendOverAirGap(world: World, timeUs: number, source: Omit<Transmission, 'sent' | 'received'>): void {
  const { id, antenna, user, balise } = source;
  const sent = shape(user);
  const { faults: { bitErrors, bitSlips }, timeS, random } = world;
  const received = airGapStream(sent, random, {
    isInverted: random.chance(INVERTED_CHANCE),
    bitErrors: timeS < bitErrors.untilS ? bitErrors.bits : 0,
    bitSlips: timeS < bitSlips.untilS ? bitSlips.bits : 0,
  });
  const type = balise ? InputMessage.Balise : InputMessage.Loop;
  world.input.send(type, antenna, airGapPayload(timeUs, received.bits, received.bitCount));
  world.transmissions.push({ id, antenna, user, sent, received, balise });
}
