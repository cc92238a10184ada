// The traffic controller's terminal in the simulated network (RFI annex 3, III.1, III.2 and III.6).
import type { GroupCall, Network, Party } from './network.js';

const CLOSING_SEQUENCE = '***';

export class Controller implements Party {
  readonly isController = true;
  call: GroupCall | undefined;
  private dialled = '';

  constructor(private readonly network: Network) {
    network.consoles.push((call) => this.notify(call));
  }

  /** Calls that are shown, each with its area, but not taken. */
  get waiting(): GroupCall[] {
    return this.network.calls.filter((call) => call !== this.call);
  }

  /** A second emergency call does not outrank the first, so the first is kept. */
  private notify(call: GroupCall): void {
    if (call.priority < (this.call?.priority ?? Infinity)) this.take(call);
  }

  take(call: GroupCall | undefined): void {
    this.call?.leave(this);
    this.call = call;
    this.dialled = '';
    call?.members.add(this);
  }

  press(key: string): void {
    this.dialled = (this.dialled + key).slice(-CLOSING_SEQUENCE.length);
    if (this.dialled !== CLOSING_SEQUENCE || !this.call) return;
    this.network.close(this.call);
    this.take(this.network.calls.toSorted((a, b) => a.priority - b.priority)[0]);
  }

  close(call: GroupCall): void {
    this.take(call);
    for (const key of CLOSING_SEQUENCE) this.press(key);
  }
}
