// How long the encoder takes for a long telegram of random user bits, without its cache.
import { Random } from '../host/base/random.js';
import { noise } from '../host/protocol/telegram/air-gap.js';
import { FORMATS } from '../host/protocol/telegram/bits.js';
import { encodings } from '../host/protocol/telegram/shape.js';
import { processorSeconds, type Measurement } from './measure.js';

const TELEGRAMS = 1000;

export async function measure(): Promise<Measurement[]> {
  const random = new Random(1);
  const users = Array.from({ length: TELEGRAMS }, () => noise(random, FORMATS.long.userBits));
  const seconds = await processorSeconds(5, () => users.map((user) => encodings({ format: 'long', user }).next()));
  const value = (seconds * 1000) / TELEGRAMS;
  return [{ what: 'encode a long telegram', value, unit: 'ms', target: 0.24, isBetter: 'lower' }];
}
