// Whether a run is still one in which a careful driver should get along with the unit.
import type { Signal } from '../railway/line.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { World } from '../simulator/world.js';

const HARMLESS_KEYS =
  ['at_m', 'at_s', 'after_s', 'at_rest', 'note', 'signal', 'aspect', 'cab', 'driver', 'route', 'trip'];
const RESTRICTIVENESS: Record<Signal['aspect'], number> = { proceed: 0, auxiliary: 1, stop: 2, dark: 3 };

export class FaultFree {
  /** Until the first fault, or anything else that a careful driver could not foresee or would not do. */
  holds: boolean;
  private readonly aspects: Map<string, Signal['aspect']>;

  constructor(private readonly world: World) {
    const { driver, line } = world.scenario;
    this.aspects = new Map(line.signals.map(({ name, aspect }) => [name, aspect]));
    const isLaidTrue = (line.balises ?? [])
      .every(({ laid_off_by_m: offM }) => Math.abs(offM) <= line.linking.tolerance_m);
    this.holds = driver === 'careful' && isLaidTrue && line.signals.every(({ aspect }) => aspect !== 'dark');
  }

  private isHarmless(event: ScenarioEvent): boolean {
    const { fault, percent = 0, sensor, signal, aspect, cab, driver = 'careful' } = event;
    const { train, route } = this.world;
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

  hear(event: ScenarioEvent): void {
    this.holds &&= this.isHarmless(event);
  }
}
