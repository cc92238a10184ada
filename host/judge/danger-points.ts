// No train passes the danger point of a signal that it has passed at stop.
import { firstIndex, type Route, type RouteSignal } from '../railway/route.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Checker, Watch } from './checker.js';
import { Falls } from './falls.js';
import type { Exemption } from './findings.js';

export class DangerPoints implements Checker {
  private route: Route | undefined;
  /** The first signal of the route that the front has not passed. */
  private next = 0;
  private passedAtStop: RouteSignal[] = [];
  /** A train that went on beyond such a signal in a mode that allows it is not held to the danger point again. */
  private readonly excused = new Map<RouteSignal, Exemption>();
  readonly falls: Falls;

  constructor(private readonly watch: Watch) {
    this.falls = new Falls(watch, ['stop', 'dark']);
  }

  /** Call after that of `falls`. */
  onScenarioEvent({ signal }: ScenarioEvent): void {
    if (signal) this.passedAtStop = this.passedAtStop.filter((passed) => this.falls.showing.has(passed.signal));
  }

  private report(passed: RouteSignal): void {
    const { signal, dangerPointM } = passed;
    const { exemptions, findings, world } = this.watch;
    const message = (): string =>
      `the train passed the danger point of ${signal.name} at ${world.route.sign * dangerPointM} m`;
    const exemption = this.excused.get(passed) ?? exemptions.forDangerPoint ?? this.falls.exemptionAt(signal);
    findings.report('protection', 'danger-point', message, exemption);
  }

  check(): void {
    this.falls.listenToRadio();
    const { route, train: { alongM } } = this.watch.world;
    const { signals } = route;
    const hasGoneBack = this.next > 0 && route === this.route && (signals[this.next - 1] as RouteSignal).atM >= alongM;
    if (route !== this.route || hasGoneBack) {
      this.passedAtStop = this.passedAtStop.filter(({ atM }) => hasGoneBack && atM < alongM);
      this.route = route;
      this.next = firstIndex(signals, ({ atM }) => atM >= alongM);
    }
    while (this.next < signals.length && (signals[this.next] as RouteSignal).atM < alongM) {
      const passed = signals[this.next++] as RouteSignal;
      this.excused.delete(passed);
      if (this.falls.showing.has(passed.signal)) this.passedAtStop.push(passed);
    }
    if (this.passedAtStop.length === 0) return;
    const { forPassing } = this.watch.exemptions;
    if (forPassing) for (const passed of this.passedAtStop) this.excused.set(passed, forPassing);
    const overrun = this.passedAtStop.findIndex(({ dangerPointM }) => dangerPointM < alongM);
    if (overrun >= 0) this.report(this.passedAtStop.splice(overrun, 1)[0] as RouteSignal);
  }
}
