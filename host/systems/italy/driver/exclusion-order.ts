// A driver who carries out an order to exclude the protection (annex 4.4, 5.6): stop before the signal, exclude, pass,
// and include again, with SSC at rest.
import { Key, Lamp, Status } from '../../../generated/frames.js';
import type { RouteSignal } from '../../../railway/route.js';
import type { Guidance } from '../../../simulator/system.js';
import type { World } from '../../../simulator/world.js';

const STOP_BEFORE_M = 60;
const CLEAR_BEYOND_M = 10;

interface Order { from: string; to: string; key: number }

export class ExclusionOrders {
  private orders: Order[] = [];

  constructor(private readonly world: World) {}

  give(from: string, to: string | undefined): void {
    this.orders.push({ from, to: to ?? from, key: to === undefined ? Key.ExcludeSignal : Key.ExcludeStretch });
  }

  private signalNamed(name: string): RouteSignal | undefined {
    return this.world.route.signals.find(({ signal }) => signal.name === name);
  }

  /** The order that concerns the track here, and where its first signal is. */
  private currentOrder(): { key: number; fromM: number } | undefined {
    const { train } = this.world;
    const antennaM = train.facing * (train.facing === 1 ? train.antennaAM : train.antennaBM);
    this.orders = this.orders.filter(({ to }) => antennaM < (this.signalNamed(to)?.atM ?? Infinity) + CLEAR_BEYOND_M);
    return this.orders.map(({ from, key }) => ({ key, fromM: this.signalNamed(from)?.atM ?? Infinity }))
      .sort((a, b) => a.fromM - b.fromM)[0];
  }

  /** Changes `guidance` to bring the train to rest where needed. Returns the key to press, if any. */
  follow(guidance: Guidance, exclusion: string | undefined): number | undefined {
    const { output, train, scenario } = this.world;
    const isExcluded = (output.lamps & Lamp.Excluded) !== 0;
    if (exclusion === 'function-failed' || (this.orders.length === 0 && !isExcluded)) return undefined;
    const order = this.currentOrder();
    const remainingM = (order?.fromM ?? Infinity) - STOP_BEFORE_M - train.alongM;
    const isAtRest = (output.status & Status.Standstill) !== 0;
    if (isExcluded) {
      if (remainingM <= 0) return undefined;
      const mustStand = scenario.system === 'ssc';
      if (mustStand) guidance.mayMove = false;
      if (mustStand && !isAtRest) return undefined;
      return exclusion === 'signal-excluded' ? Key.ExcludeSignal : Key.ExcludeStretch;
    }
    if (!order || train.alongM > order.fromM) return undefined;
    const atM = order.fromM - STOP_BEFORE_M / 2;
    if (order.fromM <= (guidance.approach?.atM ?? Infinity)) guidance.approach = { atM, kmh: 0, mustStop: true };
    if (remainingM > 0) return undefined;
    guidance.mayMove = false;
    return isAtRest ? order.key : undefined;
  }
}
