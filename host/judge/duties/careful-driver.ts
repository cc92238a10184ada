// A careful driver on a fault-free line is never braked and arrives, so a unit that always brakes does not pass.
import { Mode } from '../../generated/frames.js';
import type { Signal } from '../../railway/line.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Ending } from '../../simulator/simulation.js';
import type { RunEvent } from '../../simulator/world.js';
import { EVERY_MODE, type Duty, type Watcher } from '../duty.js';
import type { GroupPassage } from '../passages.js';
import type { Verdict } from '../verdict.js';
import type { Witness } from '../witness.js';

/** A train that ends its run this close to a signal at stop, or to its loop, has come as far as it may. */
const WAITING_M = 100;
const HARMLESS_KEYS = ['at_m', 'at_s', 'after_s', 'at_rest', 'note', 'signal', 'aspect', 'cab', 'driver'];
const RESTRICTIVENESS: Record<Signal['aspect'], number> = { proceed: 0, auxiliary: 1, stop: 2, dark: 3 };

class CarefulDriver implements Watcher {
  /** Holds until the first fault, or anything else that a careful driver could not foresee or would not do. */
  private applies: boolean;
  private isDriving = true;
  /** The last group, if it should have ended SR and the train has run straight on since. */
  private authorising: GroupPassage | undefined;
  private readonly aspects: Map<string, Signal['aspect']>;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict) {
    const { driver, line } = witness.world.scenario;
    this.aspects = new Map(line.signals.map(({ name, aspect }) => [name, aspect]));
    const isLaidTrue = (line.balises ?? [])
      .every(({ laid_off_by_m: offM }) => Math.abs(offM) <= witness.rules.layingToleranceM);
    this.applies = driver === 'careful' && isLaidTrue && line.signals.every(({ aspect }) => aspect !== 'dark');
  }

  private isHarmless(event: ScenarioEvent): boolean {
    const { fault, percent = 0, sensor, signal, aspect, cab, driver = 'careful' } = event;
    const { train, route } = this.witness.world;
    // Both are within what the unit is specified for.
    if (fault === 'wheel-diameter-error') return Math.abs(percent) <= 2 && sensor === undefined;
    if (fault === 'cycle-jitter') return Math.abs(percent) <= 50;
    if (signal !== undefined && aspect !== undefined) {
      const isBehind = route.signals
        .some((other) => other.signal.name === signal && other.atM < train.alongM - train.lengthM);
      const isEased = RESTRICTIVENESS[aspect] <= RESTRICTIVENESS[this.aspects.get(signal) ?? aspect];
      this.aspects.set(signal, aspect);
      if (!isEased && !(isBehind && aspect === 'stop')) return false;
    }
    return Object.keys(event).every((key) => HARMLESS_KEYS.includes(key)) &&
      (cab === undefined || train.speedMs === 0) &&
      (driver === 'careful' || driver === 'stops');
  }

  onScenarioEvent(event: ScenarioEvent): void {
    this.applies &&= this.isHarmless(event);
    if (event.driver !== undefined) this.isDriving = event.driver === 'careful';
    if (event.cab !== undefined) this.authorising = undefined;
  }

  /** SR is exempt from much, so a unit that stayed in it would pass the other checkers. */
  onBalise(passage: GroupPassage): void {
    const { world: { output }, rules } = this.witness;
    const { authorising } = this;
    if (!this.applies || passage === authorising) return;
    if (authorising && output.mode === Mode.SR) {
      this.verdict.breach(() => `the unit stayed in SR after group ${authorising.id}`, undefined, 'unsupervised');
    }
    const authorises = passage.isWhole && passage.first.count > 1 && rules.groupBeginsSupervision?.(passage.id);
    this.authorising = authorises ? passage : undefined;
  }

  onUnitEvent({ event, reason }: RunEvent): void {
    if (!this.applies || (event !== 'service-brake' && event !== 'emergency-brake')) return;
    const message = (): string => `a careful driver got the ${event.replace('-', ' ')} (${reason})`;
    this.verdict.breach(message, undefined, reason);
  }

  onEnd(ending: Ending): void {
    const { world } = this.witness;
    if (!this.applies || !this.isDriving || ending === 'end-of-line' || world.cabs.occupied === 0) return;
    const isWaiting = world.route.signals.some(({ signal, atM }) =>
      world.aspectOf(signal) === 'stop' && atM >= world.train.alongM &&
      atM - world.train.alongM < WAITING_M + (signal.release ? signal.release_zone_m : 0));
    if (!isWaiting) this.verdict.breach(() => 'a careful driver did not arrive', undefined, ending);
  }
}

export const carefulDriver: Duty = {
  name: 'careful-driver',
  checker: 'careful-driver',
  clause: 'ZBMS 2',
  owes: 'Until a fault or a lapse, a careful driver gets to the end of the line or to a signal at stop.',
  modes: EVERY_MODE,
  watch: (witness, verdict) => new CarefulDriver(witness, verdict),
};
