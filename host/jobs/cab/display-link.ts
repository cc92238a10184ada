// One connection of the display interface: lines in and out, with a bound on all that a peer can make it keep or do.
import type { Socket } from 'node:net';
import {
  MAX_LINES_PER_S, MAX_LINE_BYTES, REPEAT_STATE_MS, request, type DisplayState, type ErrorCode, type Reply,
  type Request,
} from '../../systems/shared/display/protocol.js';
import { RateLimit } from './rate-limit.js';

const MAX_UNSENT_BYTES = 65_536;
/** Time for a peer to read why it is being dropped. */
const FAREWELL_MS = 500;
const NEWLINE = 10;

function parsed(line: string): Request | undefined {
  try {
    return request.safeParse(JSON.parse(line)).data;
  } catch {
    return undefined;
  }
}

export interface LinkListener {
  /** `message` is undefined for a line that is no message of the protocol. */
  onMessage(link: DisplayLink, message: Request | undefined): void;
  onClose(link: DisplayLink): void;
}

export class DisplayLink {
  /** Since its last line, as `Displays` counts it. */
  silentMs = 0;
  private isOpen = true;
  private unfinished = Buffer.alloc(0);
  private readonly rate = new RateLimit(MAX_LINES_PER_S);
  private shown = { line: '', atMs: 0 };

  constructor(private readonly socket: Socket, private readonly listener: LinkListener) {
    socket.setNoDelay().setKeepAlive(true, 10_000);
    socket.on('data', (chunk: Buffer) => this.read(chunk));
    for (const event of ['error', 'end', 'close']) socket.on(event, () => this.destroy());
  }

  private read(chunk: Buffer): void {
    let rest = Buffer.concat([this.unfinished, chunk]);
    while (this.isOpen) {
      const end = rest.indexOf(NEWLINE);
      if ((end < 0 ? rest.length : end) > MAX_LINE_BYTES) return this.drop('too-long', `over ${MAX_LINE_BYTES} bytes`);
      if (end < 0) break;
      if (this.rate.isExceeded()) return this.drop('flood', `over ${MAX_LINES_PER_S} lines in a second`);
      this.silentMs = 0;
      this.listener.onMessage(this, parsed(rest.toString('utf8', 0, end)));
      rest = rest.subarray(end + 1);
    }
    this.unfinished = rest;
  }

  send(reply: Reply): void {
    if (this.socket.writableLength > MAX_UNSENT_BYTES) this.destroy();
    else if (this.isOpen) this.socket.write(`${JSON.stringify(reply)}\n`);
  }

  /** Each state is whole, so a slow reader skips some and loses nothing. */
  show(state: DisplayState): void {
    const [line, atMs] = [JSON.stringify(state), performance.now()];
    const isNews = line !== this.shown.line || atMs >= this.shown.atMs + REPEAT_STATE_MS;
    if (!isNews || this.socket.writableLength > 0) return;
    this.shown = { line, atMs };
    this.send(state);
  }

  refuse(code: ErrorCode, message: string): void {
    this.send({ type: 'error', code, message });
  }

  drop(code: ErrorCode, message: string): void {
    this.refuse(code, message);
    this.leave();
    this.socket.pause().end();
    setTimeout(() => this.socket.destroy(), FAREWELL_MS).unref();
  }

  destroy(): void {
    this.leave();
    this.socket.destroy();
  }

  private leave(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.listener.onClose(this);
  }
}
