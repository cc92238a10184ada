// A scenario in the making, and the ingredients that are added to it.
import type { z } from 'zod';
import type { Random } from '../../../base/random.js';
import { roundTo } from '../../../base/units.js';
import type { Direction } from '../../../railway/fields.js';
import type { ScenarioInput, EventSchema, Scenario, ParseScenario } from '../../../railway/scenario.js';

export type LineInput = ScenarioInput['line'];
export type VehicleInput = ScenarioInput['vehicle'];
export type SignalInput = NonNullable<LineInput['signals']>[number];
export type EventInput = z.input<EventSchema>;

export interface Ingredient {
  name: string;
  /** In a run, before any steering. */
  chance: number;
  /** What it should make the runs reach. It is added more often while one of these is rare. */
  aims?: readonly string[];
  /** Ingredients that it cannot be combined with, and that come before it. */
  excludes?: readonly string[];
  add(draft: Draft): void;
}

export class Draft {
  readonly line: LineInput;
  readonly signals: SignalInput[] = [];
  readonly events: EventInput[] = [];
  readonly scenario: ScenarioInput;
  readonly direction: Direction;
  readonly sign: 1 | -1;
  /** Names of the ingredients so far. */
  readonly added = new Set<string>();
  /** Signals on the tracks of a station that the train is not sent over. */
  readonly bypassed = new Set<SignalInput>();
  /** Places that stations and points keep away from. */
  readonly reservedM: number[] = [];
  /** Positions are given to this many decimals. */
  private readonly decimals: number;

  constructor(
    readonly random: Random, readonly vehicle: VehicleInput, lengthM: number, private readonly parse: ParseScenario,
  ) {
    this.direction = random.pick(['up', 'down']);
    this.sign = this.direction === 'up' ? 1 : -1;
    this.decimals = random.pick([0, 1, 3]);
    this.line = { length_m: lengthM, signals: this.signals };
    const start = { at_m: this.positionM(vehicle.length_m + random.between(0, 100)), direction: this.direction };
    this.scenario = { vehicle, line: this.line, start, events: this.events, seed: random.integer(1, 1e6) };
  }

  /** The scenario so far, with its defaults filled in. */
  get parsed(): Scenario {
    return this.parse(this.scenario);
  }

  /** How far the front is from the end of the line at the start. */
  get startM(): number {
    return this.distanceM(this.scenario.start?.at_m ?? 0);
  }

  /** The signals that the train meets, in order. */
  get signalsAhead(): SignalInput[] {
    return this.signals
      .filter(({ direction, at_m }) => direction === this.direction && this.distanceM(at_m) > this.startM)
      .filter((signal) => !this.bypassed.has(signal))
      .sort((a, b) => this.sign * (a.at_m - b.at_m));
  }

  rounded(metres: number): number {
    return roundTo(metres, this.decimals);
  }

  /** From a distance counted from the end of the line that the train starts at. */
  positionM(distanceM: number): number {
    return this.rounded(this.sign === 1 ? distanceM : this.line.length_m - distanceM);
  }

  distanceM(positionM: number): number {
    return this.sign === 1 ? positionM : this.line.length_m - positionM;
  }

  between(low: number, high: number, decimals = 1): number {
    return roundTo(this.random.between(low, high), decimals);
  }

  /** Each factor of ten is as likely as any other. */
  spread(low: number, high: number, decimals = 1): number {
    return roundTo(low * (high / low) ** this.random.between(0, 1), decimals);
  }

  /** Up to `mostM` before a signal, and most often close to it. */
  before({ at_m: atM }: SignalInput, mostM: number): number {
    return this.rounded(atM - this.sign * this.spread(1, mostM, 3));
  }

  /** A place on the train's way; more often than not, on the approach to a signal at stop. */
  somewhere(): number {
    const stops = this.signalsAhead.filter(({ aspect }) => aspect === 'stop');
    if (stops.length > 0 && this.random.chance(0.6)) return this.before(this.random.pick(stops), 1000);
    return this.positionM(this.random.between(this.startM, this.line.length_m));
  }

  /** Positions along the whole line, each between `leastM` and `mostM` after the one before. */
  marks(leastM: number, mostM: number): number[] {
    const marks: number[] = [];
    for (let atM = this.spread(leastM, mostM, 3); atM < this.line.length_m; atM += this.spread(leastM, mostM, 3)) {
      marks.push(this.rounded(atM));
    }
    return marks;
  }

  /** The first event happens somewhere on the way, and each further one by its own trigger after the one before. */
  tell(first: EventInput, ...rest: EventInput[]): void {
    this.events.push({ at_m: this.somewhere(), ...first }, ...rest);
  }

  repeat(most: number, add: () => void): void {
    for (let count = this.random.integer(1, most); count > 0; count--) add();
  }
}
