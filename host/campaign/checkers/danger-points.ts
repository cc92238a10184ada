// No train passes the danger point of a signal that it has passed at stop.
import type { Signal } from '../../model/line.js';
import { firstIndex, type Route, type RouteSignal } from '../../model/route.js';
import type { ScenarioEvent } from '../../model/scenario.js';
import type { Checker, Watch } from './checker.js';
import type { Exemption } from './findings.js';
import type { GroupPassage } from './passages.js';

/** A signal that fell to stop during the run, and when the track could first tell the unit. */
interface Fall { fellS: number; toldS: number }

export class DangerPoints implements Checker {
  private route: Route | undefined;
  /** The first signal of the route that the front has not passed. */
  private next = 0;
  private passedAtStop: RouteSignal[] = [];
  /** A train that went on beyond such a signal in a mode that allows it is not held to the danger point again. */
  private readonly excused = new Map<RouteSignal, Exemption>();
  private readonly stopped: Set<Signal>;
  private readonly falls = new Map<Signal, Fall>();

  constructor(private readonly watch: Watch) {
    const { signals } = watch.world.scenario.line;
    this.stopped = new Set(signals.filter(({ aspect }) => aspect === 'stop' || aspect === 'dark'));
  }

  onScenarioEvent({ signal: name, aspect }: ScenarioEvent): void {
    const { scenario, timeS } = this.watch.world;
    const signal = name === undefined ? undefined : scenario.line.signals.find((other) => other.name === name);
    if (!signal) return;
    if (aspect !== 'stop' && aspect !== 'dark') {
      this.stopped.delete(signal);
      this.falls.delete(signal);
      this.passedAtStop = this.passedAtStop.filter((passed) => passed.signal !== signal);
    } else if (!this.stopped.has(signal)) {
      this.stopped.add(signal);
      this.falls.set(signal, { fellS: timeS, toldS: Infinity });
    }
  }

  private tell(isTold: (signal: Signal, fall: Fall) => boolean): void {
    const { route, timeS } = this.watch.world;
    for (const [signal, fall] of this.falls) {
      if (fall.toldS === Infinity && signal.direction === route.direction && isTold(signal, fall)) fall.toldS = timeS;
    }
  }

  onBalise({ id, isSound, beganS }: GroupPassage): void {
    this.tell((signal, { fellS }) => isSound && beganS >= fellS && this.watch.rules.groupTellsOf(signal, id));
  }

  onLoop(id: number, isWhole: boolean): void {
    this.tell((signal) => isWhole && this.watch.rules.loopTellsOf(signal, id));
  }

  private report(passed: RouteSignal): void {
    const { signal, dangerPointM } = passed;
    const { exemptions, findings, world } = this.watch;
    const toldS = this.falls.get(signal)?.toldS;
    const isLate = toldS !== undefined && (toldS === Infinity || exemptions.hasBrakedSince(toldS));
    const message = (): string =>
      `the train passed the danger point of ${signal.name} at ${world.route.sign * dangerPointM} m`;
    const exemption = this.excused.get(passed) ?? exemptions.forDangerPoint ?? (isLate ? 'late-signal' : undefined);
    findings.report('protection', 'danger-point', message, exemption);
  }

  check(): void {
    if (this.falls.size > 0) this.tell((signal, { fellS }) => this.watch.rules.radioTellsOf?.(signal, fellS) ?? false);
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
      if (this.stopped.has(passed.signal)) this.passedAtStop.push(passed);
    }
    if (this.passedAtStop.length === 0) return;
    const { forPassing } = this.watch.exemptions;
    if (forPassing) for (const passed of this.passedAtStop) this.excused.set(passed, forPassing);
    const overrun = this.passedAtStop.findIndex(({ dangerPointM }) => dangerPointM < alongM);
    if (overrun >= 0) this.report(this.passedAtStop.splice(overrun, 1)[0] as RouteSignal);
  }
}
