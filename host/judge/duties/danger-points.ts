// No train passes the danger point of a signal that it has passed at stop.
import { firstIndex, type Route, type RouteSignal } from '../../railway/route.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { EVERY_MODE, type Duty, type Watcher } from '../duty.js';
import type { Exemption } from '../findings.js';
import type { Verdict } from '../verdict.js';
import type { Witness } from '../witness.js';
import type { Falls } from './falls.js';

class DangerPoints implements Watcher {
  private route: Route | undefined;
  /** The first signal of the route that the front has not passed. */
  private next = 0;
  private passedAtStop: RouteSignal[] = [];
  /** A train that went on beyond such a signal in a mode that allows it is not held to the danger point again. */
  private readonly excused = new Map<RouteSignal, Exemption>();

  constructor(private readonly witness: Witness, private readonly verdict: Verdict, private readonly falls: Falls) {}

  onScenarioEvent({ signal }: ScenarioEvent): void {
    if (signal) this.passedAtStop = this.passedAtStop.filter((passed) => this.falls.showing.has(passed.signal));
  }

  private report(passed: RouteSignal): void {
    const { signal, dangerPointM } = passed;
    const { exemptions, world } = this.witness;
    const message = (): string =>
      `the train passed the danger point of ${signal.name} at ${world.route.sign * dangerPointM} m`;
    const exemption = this.excused.get(passed) ?? exemptions.forDangerPoint ?? this.falls.exemptionAt(signal);
    this.verdict.breach(message, exemption);
  }

  check(): void {
    const { route, movedM, train: { alongM } } = this.witness.world;
    const { signals } = route;
    const hasGoneBack = this.next > 0 && route === this.route && (signals[this.next - 1] as RouteSignal).atM >= alongM;
    if (route !== this.route || hasGoneBack) {
      const isSameWay = route.direction === this.route?.direction;
      this.passedAtStop = this.passedAtStop.filter(({ atM }) => isSameWay && atM < alongM);
      this.route = route;
      // Points may move in the very cycle in which the front passes a signal.
      const fromM = isSameWay && !hasGoneBack ? alongM - Math.max(0, route.sign * movedM) : alongM;
      this.next = firstIndex(signals, ({ atM }) => atM >= fromM);
    }
    while (this.next < signals.length && (signals[this.next] as RouteSignal).atM < alongM) {
      const passed = signals[this.next++] as RouteSignal;
      this.excused.delete(passed);
      if (this.falls.showing.has(passed.signal)) this.passedAtStop.push(passed);
    }
    if (this.passedAtStop.length === 0) return;
    const { forPassing } = this.witness.exemptions;
    if (forPassing) for (const passed of this.passedAtStop) this.excused.set(passed, forPassing);
    const overrun = this.passedAtStop.findIndex(({ dangerPointM }) => dangerPointM < alongM);
    if (overrun >= 0) this.report(this.passedAtStop.splice(overrun, 1)[0] as RouteSignal);
  }
}

export const dangerPoint: Duty<{ stops: Falls }> = {
  name: 'danger-point',
  checker: 'protection',
  clause: 'ZBMS 7.7, 8.2',
  owes: 'A train with line data never passes the danger point of a signal that it has passed at stop.',
  modes: EVERY_MODE,
  watch: (witness, verdict, { stops }) => new DangerPoints(witness, verdict, stops),
};
