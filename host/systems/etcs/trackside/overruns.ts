// What track vacancy detection tells an interlocking: that the train has passed a signal at stop.
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import type { World } from '../../../simulator/world.js';

export function isAtStop(world: World, signal: RouteSignal['signal']): boolean {
  const aspect = world.aspectOf(signal);
  return aspect === 'stop' || aspect === 'dark';
}

export class Overruns {
  /** The signal that was passed, while it stays at stop and the front is between it and its danger point. */
  current: RouteSignal | undefined;
  private route: Route | undefined;
  /** The first signal of the route that the front has not passed. */
  private next = 0;

  constructor(private readonly world: World) {}

  update(): void {
    const { world } = this;
    const { route, train: { alongM } } = world;
    const { signals } = route;
    if (route !== this.route || (this.next > 0 && (signals[this.next - 1] as RouteSignal).atM >= alongM)) {
      // Points that move elsewhere do not end an overrun.
      const kept = route === this.route ? undefined : signals.find(({ signal }) => signal === this.current?.signal);
      [this.route, this.next, this.current] = [route, firstIndex(signals, ({ atM }) => atM >= alongM), kept];
    }
    while (this.next < signals.length && (signals[this.next] as RouteSignal).atM < alongM) {
      const passed = signals[this.next++] as RouteSignal;
      if (isAtStop(world, passed.signal)) this.current ??= passed;
    }
    const { current } = this;
    if (current && (alongM > current.dangerPointM || !isAtStop(world, current.signal))) this.current = undefined;
  }
}
