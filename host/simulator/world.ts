// The true state of a run, which the firmware only ever sees through its frames.
import { Random } from '../base/random.js';
import { OutputFrame } from '../generated/frames.js';
import type { InputWriter } from '../protocol/frames/input.js';
import type { AirGapStream } from '../protocol/telegram/air-gap.js';
import type { ShapedBits, UserBits } from '../protocol/telegram/bits.js';
import { consistOf, type Consist } from '../railway/consist.js';
import type { Direction } from '../railway/fields.js';
import { flatLine } from '../railway/flat-line.js';
import type { Aspect, Line, Signal } from '../railway/line.js';
import type { Path } from '../railway/path.js';
import { routesOf, type Route, type TemporaryLimit } from '../railway/route.js';
import type { Duty, Scenario } from '../railway/scenario.js';
import { Cabs } from './cab.js';
import { SignalBox } from './signal-box.js';
import { Timetable } from './timetable.js';
import { Train } from './train.js';

/** True values of the train's front. The names are those of `zbms run --json`. */
export interface Moment {
  time_s: number;
  position_m: number;
  /** In results, on a line that is tied to the railway's kilometres. */
  position_km?: number;
  speed_kmh: number;
  mode: string;
}

export interface RunEvent extends Moment {
  event: string;
  reason: string;
  detail: number;
}

/** Faults of the way from track to train. Those with a time last until then. */
class TransmissionFaults {
  bitErrors = { bits: 0, untilS: 0 };
  bitSlips = { bits: 0, untilS: 0 };
  loopSilentUntilS = 0;
}

/** A telegram on its way to an antenna: what was sent, and what arrived. */
export interface Transmission {
  /** Of the balise group or the loop. */
  id: number;
  /** A `Cab`. */
  antenna: number;
  user: UserBits;
  sent: ShapedBits;
  received: AirGapStream;
  /** Left out for a loop. `atM` is where this balise truly lies, and `offM` how far above its planned place that is. */
  balise?: { place: number; count: number; atM: number; offM: number; isForeign: boolean };
}

const DARK_OUTPUT = new OutputFrame();

export class World {
  timeS = 0;
  /** The unit's clock at the start and at the end of this cycle's movement, not yet wrapped. */
  fromUs = 0;
  toUs = 0;
  /** This cycle's movement, positive going up. */
  movedM = 0;
  isPowered = false;
  /** The last output frame; all zeros while the unit is off or has failed. */
  output = DARK_OUTPUT;
  /** What the driver at the controls fails to do. */
  omitted: ReadonlySet<Duty> = new Set();
  /** What the driver knows from the cab radio. */
  radioLimitKmh = Infinity;
  /** Rises whenever a signal, a temporary restriction or the path changes. */
  aspectChanges = 0;
  /** Rises whenever a limit is imposed or lifted. */
  noticeChanges = 0;
  readonly consist: Consist;
  readonly signalBox: SignalBox;
  readonly timetable: Timetable;
  /** The way that the points give the train, that way as a line of one track, and as it is met in each direction. */
  path: Path;
  line: Line;
  routes: Record<Direction, Route>;
  readonly train: Train;
  readonly cabs = new Cabs();
  readonly faults = new TransmissionFaults();
  readonly events: RunEvent[] = [];
  /** Those of this cycle. */
  readonly transmissions: Transmission[] = [];
  readonly random: Random;
  private readonly aspects = new Map<string, Aspect>();
  /** By their places in the line's list. */
  private readonly restrictionsInForce: boolean[];

  constructor(readonly scenario: Scenario, readonly input: InputWriter) {
    const { line, start } = scenario;
    this.consist = consistOf(scenario.vehicle, scenario.train_data);
    this.signalBox = new SignalBox(scenario, this.consist);
    this.timetable = new Timetable(scenario.stops ?? []);
    this.path = this.signalBox.path;
    this.line = flatLine(this.path);
    this.routes = routesOf(this.line);
    this.train = new Train(this.consist, this.routes.up, this.signalBox.startM, this.routes[start.direction].sign);
    this.restrictionsInForce = line.temporary_restrictions.map((row) => row.in_force ?? true);
    if (scenario.vehicle.train_line) this.cabs.otherCabLeads = false;
    this.random = new Random(scenario.seed);
    this.fromUs = this.toUs = Math.round(start.uptime_s * 1e6);
  }

  /** In the direction that the driver faces. */
  get route(): Route {
    return this.train.facing === 1 ? this.routes.up : this.routes.down;
  }

  /** Moves the points that wait and are free. The train follows them from `followPoints` on. */
  workPoints(isNewOrder = false): void {
    this.signalBox.work(this.train, (signal) => ['stop', 'dark'].includes(this.aspectOf(signal)), isNewOrder);
  }

  followPoints(): void {
    this.path = this.signalBox.path;
    this.line = flatLine(this.path);
    this.routes = routesOf(this.line);
    this.train.follow(this.routes.up);
    this.aspectChanges++;
  }

  /** The buffer stop that the train has run into with either end. */
  get struckBufferStop(): Signal | undefined {
    const { endAM, lengthM, velocityMs } = this.train;
    const isUp = velocityMs > 0;
    if (isUp ? endAM <= this.path.toM : velocityMs === 0 || endAM - lengthM >= this.path.fromM) return undefined;
    const last = this.routes[isUp ? 'up' : 'down'].signals.findLast(({ signal }) => signal.buffer_stop);
    return last?.signal;
  }

  darkenOutput(): void {
    this.output = DARK_OUTPUT;
  }

  aspectOf(signal: Signal): Aspect {
    return this.aspects.get(signal.name) ?? signal.aspect;
  }

  setAspect(name: string, aspect: Aspect): void {
    this.aspects.set(name, aspect);
    this.aspectChanges++;
  }

  /** A route lists every temporary restriction, in force or not. */
  isInForce({ index }: TemporaryLimit): boolean {
    return this.restrictionsInForce[index] !== false;
  }

  setInForce(name: string, isInForce: boolean): void {
    this.scenario.line.temporary_restrictions.forEach((row, index) => {
      if (row.name === name) this.restrictionsInForce[index] = isInForce;
    });
    this.aspectChanges++;
    this.noticeChanges++;
  }

  /** For telegrams: the value is made when it is first needed, and again after a signal has changed. */
  byAspects<T>(make: () => T): () => T {
    let made: { value: T; aspectChanges: number } | undefined;
    return () => {
      const { aspectChanges } = this;
      if (made?.aspectChanges !== aspectChanges) made = { value: make(), aspectChanges };
      return made.value;
    };
  }

  /** The clock when a part of the train, now at `nowM`, was at `atM` during this cycle. */
  passingTimeUs(nowM: number, atM: number): number {
    return Math.round(this.toUs - ((this.toUs - this.fromUs) * (nowM - atM)) / this.movedM);
  }
}
