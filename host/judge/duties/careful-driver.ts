// A careful driver on a fault-free line arrives, so a unit that always brakes does not pass.
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Ending } from '../../simulator/simulation.js';
import { EVERY_MODE, type Duty, type Watcher } from '../duty.js';
import { FaultFree } from '../fault-free.js';
import type { Verdict } from '../verdict.js';
import type { Witness } from '../witness.js';

/** A train that ends its run this close to a signal at stop, or to its loop, has come as far as it may. */
const WAITING_M = 100;

class CarefulDriver implements Watcher {
  private readonly faultFree: FaultFree;
  private isDriving = true;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict) {
    this.faultFree = new FaultFree(witness.world);
  }

  onScenarioEvent(event: ScenarioEvent): void {
    this.faultFree.hear(event);
    if (event.driver !== undefined) this.isDriving = event.driver === 'careful';
  }

  onEnd(ending: Ending): void {
    const { world } = this.witness;
    if (!this.faultFree.holds || !this.isDriving || ending === 'end-of-line' || world.cabs.occupied === 0) return;
    const isWaiting = world.route.signals.some(({ signal, atM }) =>
      world.aspectOf(signal) === 'stop' && atM >= world.train.alongM &&
      atM - world.train.alongM < WAITING_M + (signal.release ? signal.release_zone_m : 0));
    if (isWaiting || world.timetable.isAtLastStop) return;
    this.verdict.breach(() => 'a careful driver did not arrive', undefined, ending);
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
