// How often the unit warns and brakes a careful driver while nothing is wrong, per 1,000 km and by cause.
import { formatTable } from '../../base/text.js';
import { roundTo } from '../../base/units.js';
import { FaultFree } from '../../judge/fault-free.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Observer } from '../../simulator/simulation.js';
import type { RunEvent, World } from '../../simulator/world.js';

const MOST_BRAKES_PER_1000_KM = 1;
/** A unit that meets the target exceeds the allowance by chance in fewer than one campaign in 10,000. */
const CHANCE_DEVIATIONS = 4;
const CHANCE_BRAKES = 3;

type ByCause = Record<string, number>;

/** Counts, for one run or many. */
export interface DriverRecord { metres: number; warnings: ByCause; brakes: ByCause }

/** The names are those of `zbms campaign --json`. */
export interface DriverRate {
  km: number;
  warnings_per_1000_km: number;
  brakes_per_1000_km: number;
  causes: { event: 'warning' | 'brake'; reason: string; count: number; per_1000_km: number }[];
  /** There are more brakes than the target and chance explain. */
  too_many_brakes: boolean;
}

export const emptyRecord = (): DriverRecord => ({ metres: 0, warnings: {}, brakes: {} });

function count(counts: ByCause, reason: string, times = 1): void {
  counts[reason] = (counts[reason] ?? 0) + times;
}

export class DriverRecorder implements Observer {
  readonly record = emptyRecord();
  private readonly faultFree: FaultFree;
  private eventsSeen = 0;
  /** A service brake that the emergency brake follows is one brake. */
  private isBraked = false;

  constructor(private readonly world: World) {
    this.faultFree = new FaultFree(world);
  }

  get isCounting(): boolean {
    return this.faultFree.holds;
  }

  onEvent(event: ScenarioEvent): void {
    this.faultFree.hear(event);
  }

  onCycle(): void {
    if (!this.isCounting) return;
    const { record, world: { movedM, events } } = this;
    record.metres += Math.abs(movedM);
    while (this.eventsSeen < events.length) {
      const { event, reason } = events[this.eventsSeen++] as RunEvent;
      const isBrake = event === 'service-brake' || event === 'emergency-brake';
      if (event === 'warning') count(record.warnings, reason);
      if (isBrake && !this.isBraked) count(record.brakes, reason);
      if (isBrake || event === 'brake-released') this.isBraked = isBrake;
    }
  }
}

export function addRecord(sum: DriverRecord, { metres, warnings, brakes }: DriverRecord): void {
  sum.metres += metres;
  for (const [reason, times] of Object.entries(warnings)) count(sum.warnings, reason, times);
  for (const [reason, times] of Object.entries(brakes)) count(sum.brakes, reason, times);
}

export function rateOf({ metres, warnings, brakes }: DriverRecord): DriverRate {
  const per1000Km = (times: number): number => (times === 0 ? 0 : roundTo((times * 1e6) / Math.max(1, metres), 2));
  const total = (counts: ByCause): number => Object.values(counts).reduce((sum, times) => sum + times, 0);
  const causes = (event: 'warning' | 'brake', counts: ByCause): DriverRate['causes'] => Object.entries(counts)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([reason, times]) => ({ event, reason, count: times, per_1000_km: per1000Km(times) }));
  const expected = (MOST_BRAKES_PER_1000_KM * metres) / 1e6;
  return {
    km: roundTo(metres / 1000, 1),
    warnings_per_1000_km: per1000Km(total(warnings)),
    brakes_per_1000_km: per1000Km(total(brakes)),
    causes: [...causes('warning', warnings), ...causes('brake', brakes)],
    too_many_brakes: total(brakes) > expected + CHANCE_DEVIATIONS * Math.sqrt(expected) + CHANCE_BRAKES,
  };
}

export function rateText(rate: DriverRate): string {
  const rows = rate.causes.map(({ event, reason, count: times, per_1000_km: per }) =>
    [`${event}: ${reason}`, String(times), per.toFixed(2)]);
  return [
    ...(rows.length > 0 ? [formatTable(['careful driver', 'times', 'per 1,000 km'], rows), ''] : []),
    `The careful driver ran ${rate.km} km without a fault, with ${rate.warnings_per_1000_km} warnings and ` +
      `${rate.brakes_per_1000_km} brakes per 1,000 km`,
    ...(rate.too_many_brakes ? [`That fails: the target is ${MOST_BRAKES_PER_1000_KM} brake per 1,000 km`] : []),
  ].join('\n');
}
