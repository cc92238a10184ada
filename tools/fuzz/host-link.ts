// The host's side of the link, against a board whose packets are intact and whose answers are wild.
import { InputError } from '../../host/base/errors.js';
import { Random } from '../../host/base/random.js';
import { BoardStatus, Content, LINK_READ_BYTES, Packet } from '../../host/generated/link.js';
import { logFileOfRegion, unpackLog } from '../../host/jobs/log/file.js';
import { PacketDecoder, encodePacket, type LinkPacket } from '../../host/protocol/link/packets.js';
import { Board } from '../../host/targets/link/board.js';
import { describeStatus } from '../../host/targets/link/status.js';
import type { FuzzTarget } from './property.js';
import { wildRecord } from './records.js';
import { times, wildBytes, wildInteger } from './wild.js';
import { awkwardBytes, wireNoise } from './wire.js';

/** Enough to read a log of 16 MiB. A host that asks for more follows a board that leads it on for ever. */
const MOST_REQUESTS = 2 ** 24 / LINK_READ_BYTES + 1;
const REPLIES = [Packet.Done, Packet.Refused];

function wildReply(random: Random, { type }: LinkPacket): [type: number, payload: Uint8Array] {
  if (random.chance(0.1)) return [random.pick(REPLIES), awkwardBytes(random, wildInteger(random, 0, 4000))];
  if (type !== Packet.Status) return [Packet.Done, wildBytes(random, LINK_READ_BYTES)];
  const status = BoardStatus.over(wildRecord(random, 'BoardStatus', new BoardStatus().bytes, 0.8));
  if (random.chance(0.7)) status.logSectorBytes = wildInteger(random, 0, 2048);
  if (random.chance(0.7)) status.logBytes = status.logSectorBytes * random.integer(0, 4);
  return [Packet.Done, status.bytes];
}

/** Noise, or an intact packet that is not the reply. */
function distraction(random: Random, { sequence }: LinkPacket): Uint8Array {
  return random.pick([
    () => wireNoise(random, REPLIES),
    () => encodePacket(random.pick(REPLIES), sequence - 1, wildBytes(random, 100)),
    () => encodePacket(random.pick([Packet.Display, Packet.Status]), sequence, wildBytes(random, 100)),
  ])();
}

/** With `noise`, each reply comes in pieces and after distractions. */
function boardOf(replies: Random, noise?: Random): Board {
  const decoder = new PacketDecoder();
  let deliver: (bytes: Uint8Array) => void;
  let requestCount = 0;
  function answer(request: LinkPacket): void {
    if (++requestCount > MOST_REQUESTS) throw new Error('the host does not stop asking');
    const [type, payload] = wildReply(replies, request);
    const before = noise ? times(noise.integer(0, 2), () => distraction(noise, request)) : [];
    const wire = Buffer.concat([...before, encodePacket(type, request.sequence, payload)]);
    const split = noise?.integer(0, wire.length) ?? 0;
    for (const piece of [wire.subarray(0, split), wire.subarray(split)]) deliver(piece);
  }
  return new Board({
    name: 'port',
    patienceMs: 600,
    listen(onBytes) { deliver = onBytes; },
    write: (wire) => decoder.push(wire).forEach(answer),
    close: () => Promise.resolve(),
  });
}

const ERRANDS: Readonly<Record<string, (board: Board) => Promise<unknown>>> = {
  status: async (board) => describeStatus(await board.status()),
  step: async (board) => [...(await board.step(new Uint8Array(44))).output],
  load: (board) => board.load(Content.Configuration, new Uint8Array(600)),
  async log(board) {
    const { bytes, sectorBytes } = await board.readLog();
    return unpackLog('port', logFileOfRegion(bytes, sectorBytes)).damage;
  },
};

/** Only an `InputError` is shown to the user as a message; anything else is a crash. */
export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<T | InputError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const inWords = (outcome: unknown): string =>
  (outcome instanceof InputError ? `refused: ${outcome.message}` : JSON.stringify(outcome ?? null));

export const hostLink: FuzzTarget = {
  cases: 2000,
  mostSteps: 6,
  prepare: () => async (noise, steps, tally) => {
    for (const random of steps) {
      const [name, errand] = random.pick(Object.entries(ERRANDS));
      const seed = random.word();
      const seen = inWords(await outcomeOf(() => errand(boardOf(new Random(seed), noise))));
      const twin = inWords(await outcomeOf(() => errand(boardOf(new Random(seed)))));
      if (seen !== twin) throw new Error(`noise changed the outcome of ${name} from ${twin} to ${seen}`);
      tally.add(`${name} ${seen.startsWith('refused') ? 'refused' : 'done'}`);
    }
  },
};
