// A driver who carries out an order to exclude the protection (annex 4.4, 5.6): stop before the signal, exclude, pass,
// and include again, with SSC at rest.
import { Contact, Key, Lamp } from '../../../generated/frames.js';
import type { Guidance } from '../../../simulator/driver/procedures.js';
import { DRAWING_UP_KMH } from '../../../simulator/driver/speed-choice.js';
import type { View } from '../../../simulator/driver/view.js';

const STOP_BEFORE_M = 60;
const CLEAR_BEYOND_M = 25;

interface Order { from: string; to: string; key: number }

export class ExclusionOrders {
  /** The key with which the protection was last excluded. */
  key: number = Key.ExcludeStretch;
  private orders: Order[] = [];

  constructor(private readonly view: View, private readonly includesAtRest: boolean) {}

  give(from: string, to: string | undefined): void {
    this.orders.push({ from, to: to ?? from, key: to === undefined ? Key.ExcludeSignal : Key.ExcludeStretch });
  }

  private signalM(name: string): number {
    return this.view.book.signals.find((signal) => signal.name === name)?.atM ?? Infinity;
  }

  /** The order that concerns the track here, and where its first signal is. */
  private currentOrder(): { key: number; fromM: number } | undefined {
    this.orders = this.orders.filter(({ to }) => this.view.frontM < this.signalM(to) + CLEAR_BEYOND_M);
    return this.orders.map(({ from, key }) => ({ key, fromM: this.signalM(from) }))
      .sort((a, b) => a.fromM - b.fromM)[0];
  }

  /** Changes `guidance` to bring the train to rest where needed. Returns the key to press, if any. */
  follow(guidance: Guidance): number | undefined {
    const { panel: { lamps, showsRest }, desk, frontM } = this.view;
    const isExcluded = (lamps & Lamp.Excluded) !== 0;
    if (desk.isClosed(Contact.ProtectionFailed) || (this.orders.length === 0 && !isExcluded)) return undefined;
    const order = this.currentOrder();
    const remainingM = (order?.fromM ?? Infinity) - STOP_BEFORE_M - frontM;
    if (isExcluded) {
      if (remainingM <= 0) return undefined;
      if (this.includesAtRest) guidance.mayMove = false;
      return this.includesAtRest && !showsRest ? undefined : this.key;
    }
    if (!order || frontM > order.fromM) return undefined;
    const atM = order.fromM - STOP_BEFORE_M / 2;
    const { atM: haltM = Infinity, kmh = DRAWING_UP_KMH } = guidance.halt ?? {};
    if (order.fromM <= haltM) guidance.halt = { atM, kmh };
    if (remainingM > 0) return undefined;
    guidance.mayMove = false;
    if (showsRest) this.key = order.key;
    return showsRest ? order.key : undefined;
  }
}
