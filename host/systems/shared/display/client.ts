// The page as a display of the TCP interface, which the server bridges to a WebSocket line by line.
import type { CabName, DisplayState, Reply, Request } from './protocol.js';

/** Silence is counted in ticks, since a page that was held up has not read what came meanwhile. */
const TICK_MS = 1000;
/** A display must not go on showing what may no longer hold. */
const STALE_TICKS = 3;
/** Keys are lost while a connection is made anew, so a slow server is waited for. */
const LOST_TICKS = 15;

const DARK: DisplayState = { type: 'state', active: false, mode: '', text: '    ', lamps: [], sounds: [] };

export class DisplayClient {
  state = DARK;
  /** Another display has this cab. */
  isShutOut = false;
  private cab: CabName = 'a';
  private socket: WebSocket | undefined;
  private silentTicks = 0;
  private readonly held = new Set<string>();

  constructor(private readonly onChange: () => void) {
    this.connect(false);
    setInterval(() => this.keepUp(), TICK_MS);
  }

  moveTo(cab: CabName): void {
    if (cab === this.cab) return;
    this.cab = cab;
    this.connect(false);
  }

  connect(replace: boolean): void {
    this.socket?.close();
    const socket = new WebSocket(`ws://${location.host}/display`);
    this.socket = socket;
    this.silentTicks = 0;
    socket.onopen = () => this.send({ type: 'hello', version: 1, cab: this.cab, replace });
    socket.onmessage = ({ data }: MessageEvent<string>) => this.receive(JSON.parse(data) as Reply);
    socket.onclose = () => this.socket === socket && this.show(DARK);
  }

  setKey(word: string, isDown: boolean): void {
    if (isDown === this.held.has(word)) return;
    if (isDown) this.held.add(word);
    else this.held.delete(word);
    this.send({ type: 'keys', held: [...this.held] });
  }

  send(request: Request): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(request));
  }

  private keepUp(): void {
    if (++this.silentTicks >= STALE_TICKS) this.show(DARK);
    if (this.socket?.readyState === WebSocket.CLOSED || this.silentTicks >= LOST_TICKS) this.connect(false);
    else if (this.held.size > 0) this.send({ type: 'keys', held: [...this.held] });
  }

  private receive(reply: Reply): void {
    this.silentTicks = 0;
    if (reply.type === 'welcome') this.isShutOut = false;
    if (reply.type === 'error' && (reply.code === 'cab-taken' || reply.code === 'replaced')) this.isShutOut = true;
    this.show(reply.type === 'state' ? reply : this.state);
  }

  private show(state: DisplayState): void {
    this.state = state;
    this.onChange();
  }
}
