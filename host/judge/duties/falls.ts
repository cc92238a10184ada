// Signals that fell during the run, and when the track could first tell the unit.
import type { Aspect, Signal } from '../../railway/line.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { IDLE, type Idle } from '../duty.js';
import type { Exemption } from '../findings.js';
import type { Listener } from '../listener.js';
import type { GroupPassage, LoopHearing } from '../passages.js';
import type { Witness } from '../witness.js';

interface Fall { fellS: number; toldS: number }

export class Falls implements Listener {
  /** The signals that show one of `aspects` now. */
  readonly showing: Set<Signal>;
  private readonly latestAspects = new Map<Signal, Aspect>();
  private readonly falls = new Map<Signal, Fall>();

  /** A signal falls when it goes from any other aspect to one of `aspects`. */
  constructor(private readonly witness: Witness, private readonly aspects: readonly Aspect[]) {
    this.showing = new Set(witness.world.scenario.line.signals.filter(({ aspect }) => aspects.includes(aspect)));
  }

  onScenarioEvent({ signal: name, aspect }: ScenarioEvent): void {
    const { scenario, timeS, route, train } = this.witness.world;
    const signal = name === undefined ? undefined : scenario.line.signals.find((other) => other.name === name);
    if (!signal || !aspect) return;
    // An order to run on sight is news even after stop, whose emergency curve lets a train pass the signal at speed.
    // It is always news to a train that is already past the signal.
    const isNewOrder = aspect === 'auxiliary' &&
      ((this.latestAspects.get(signal) ?? signal.aspect) !== aspect || route.sign * signal.at_m < train.alongM);
    this.latestAspects.set(signal, aspect);
    if (!this.aspects.includes(aspect)) {
      this.showing.delete(signal);
      this.falls.delete(signal);
    } else if (!this.showing.has(signal) || isNewOrder) {
      this.showing.add(signal);
      this.falls.set(signal, { fellS: timeS, toldS: Infinity });
    }
  }

  private tell(isTold: (signal: Signal, fall: Fall) => boolean): void {
    const { route, timeS } = this.witness.world;
    for (const [signal, fall] of this.falls) {
      if (fall.toldS === Infinity && signal.direction === route.direction && isTold(signal, fall)) fall.toldS = timeS;
    }
  }

  onBalise({ id, isSound, beganS }: GroupPassage): void {
    const { rules, world } = this.witness;
    // A group beyond a signal gives the speed that the signal orders, but not its stop.
    const isOfUse = (signal: Signal): boolean =>
      world.aspectOf(signal) === 'auxiliary' || !rules.isBeyond?.(signal, id);
    this.tell((signal, { fellS }) => isSound && beganS >= fellS && rules.groupTellsOf(signal, id) && isOfUse(signal));
  }

  onLoop({ id, isWhole }: LoopHearing): void {
    this.tell((signal) => isWhole && this.witness.rules.loopTellsOf(signal, id));
  }

  check(): Idle {
    if (this.falls.size === 0 || !this.witness.rules.radioTellsOf) return IDLE;
    this.tell((signal, { fellS }) => this.witness.rules.radioTellsOf?.(signal, fellS) ?? false);
  }

  /** The unit has not been told of the signal's fall, or has been braking ever since. */
  exemptionAt(signal: Signal | undefined): Exemption | undefined {
    const toldS = signal && this.falls.get(signal)?.toldS;
    const isLate = toldS !== undefined && (toldS === Infinity || this.witness.exemptions.hasBrakedSince(toldS));
    return isLate ? 'late-signal' : undefined;
  }
}
