// One request at a time over a line that may lose or garble bytes: it is repeated until its reply arrives.
import { randomInt } from 'node:crypto';
import { InputError } from '../../base/errors.js';
import {
  FAILURE_MEANINGS, LINK_VERSION, LinkRefusal, Packet, REFUSAL_MEANINGS, Refusal,
} from '../../generated/link.js';
import { PacketDecoder, encodePacket, type LinkPacket } from '../../protocol/link/packets.js';

/** A serial port, or anything else that carries bytes to a board and back. */
export interface Line {
  /** For messages. */
  readonly name: string;
  /** How long the board may stay silent over an ordinary request. */
  readonly patienceMs: number;
  write(bytes: Uint8Array): void;
  listen(onBytes: (bytes: Uint8Array) => void, onEnd: (cause: string) => void): void;
  close(): Promise<void>;
}

/** No reply came, or the line is gone. */
export class LinkError extends InputError {}

/** A layout's meaning as part of a sentence. */
export function clause(meaning: string | undefined): string {
  return meaning?.replace(/^./, (first) => first.toLowerCase()) ?? 'it gave a reason that this version does not know';
}

export class RefusedError extends InputError {
  constructor(line: string, readonly refusal: number, readonly failure: number) {
    const meaning = refusal === Refusal.Failed ? FAILURE_MEANINGS[failure] : REFUSAL_MEANINGS[refusal];
    super(`${line}: the board refused: ${clause(meaning)}`);
  }
}

/** Longer than the largest exchange takes, and short enough for three tries before a bench run counts as lost. */
const REPEAT_MS = 300;

export class Link {
  private readonly decoder = new PacketDecoder();
  // A board answers a repeated request from memory, so a new connection must not start where the last one ended.
  private sequence = randomInt(2 ** 32);
  private settle: ((outcome: LinkPacket | Error) => void) | undefined;
  private ended: LinkError | undefined;

  constructor(readonly line: Line) {
    line.listen((bytes) => this.receive(bytes), (cause) => {
      this.ended = new LinkError(`${line.name}: ${cause}`);
      this.settle?.(this.ended);
    });
  }

  /** Returns the reply's payload. `extraMs` is for requests that keep the board busy. */
  async request(type: number, payload: Uint8Array = new Uint8Array(), extraMs = 0): Promise<Uint8Array> {
    const reply = await this.exchange(type, payload, this.line.patienceMs + extraMs);
    if (reply.version !== LINK_VERSION) {
      throw new LinkError(`${this.line.name}: the board speaks link version ${reply.version}, not ${LINK_VERSION}`);
    }
    if (reply.type === Packet.Done) return reply.payload;
    const refusal = new LinkRefusal();
    refusal.bytes.set(reply.payload.subarray(0, LinkRefusal.BYTES));
    throw new RefusedError(this.line.name, refusal.refusal, refusal.failure);
  }

  private receive(bytes: Uint8Array): void {
    for (const packet of this.decoder.push(bytes)) {
      const isReply = packet.type === Packet.Done || packet.type === Packet.Refused;
      if (isReply && packet.sequence === this.sequence) this.settle?.(packet);
    }
  }

  private exchange(type: number, payload: Uint8Array, patienceMs: number): Promise<LinkPacket> {
    if (this.ended) return Promise.reject(this.ended);
    if (this.settle) return Promise.reject(new Error('a request is still waiting for its reply'));
    this.sequence = (this.sequence + 1) >>> 0;
    const wire = encodePacket(type, this.sequence, payload);
    return new Promise((resolve, reject) => {
      let waitedMs = 0;
      const timer = setInterval(() => {
        waitedMs += REPEAT_MS;
        if (waitedMs < patienceMs) return this.line.write(wire);
        const advice = 'check that it is powered, wired to this port and runs a zbms image';
        const silence = `no answer from a board within ${patienceMs / 1000} s`;
        this.settle?.(new LinkError(`${this.line.name}: ${silence}; ${advice}`));
      }, REPEAT_MS);
      this.settle = (outcome) => {
        clearInterval(timer);
        this.settle = undefined;
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      this.line.write(wire);
    });
  }
}
