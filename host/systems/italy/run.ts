// The trackside and the driver of one run with SCMT or SSC. Each direction has its own points, as on double track.
import { Key } from '../../generated/frames.js';
import type { UserBits } from '../../protocol/telegram/bits.js';
import type { Direction } from '../../railway/fields.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { Seat } from '../../simulator/seat.js';
import type { Landmark, SystemRun } from '../../simulator/system.js';
import { BaliseField, type PlannedGroup } from '../../simulator/trackside/balise-field.js';
import type { World } from '../../simulator/world.js';
import { Guide } from './driver/guide.js';
import type { ItalySystem } from './model/configuration.js';
import type { CodeName } from './model/keys.js';
import { furtherLimits, papersFor } from './route-book.js';
import { Plan, type Point } from './trackside/plan.js';
import { pointData, type PointData } from './trackside/point-data.js';
import { pointTelegrams } from './trackside/telegrams.js';
import { TrackCircuits } from './trackside/track-circuits.js';

interface Message { data: PointData; telegrams: readonly UserBits[] }
export interface LaidPoint extends PlannedGroup { data(): PointData; message(): Message }
export interface Track { plan: Plan; balises: BaliseField<LaidPoint> }

export class ItalyRun implements SystemRun {
  readonly tracks: Record<Direction, Track>;
  readonly seat: Seat;
  readonly procedures: Guide;
  private readonly circuits: TrackCircuits;
  /** A point keeps its message while a train is between its balises. */
  private held: Message | undefined;

  constructor(private readonly world: World, private readonly system: ItalySystem) {
    this.tracks = { up: this.equip('up'), down: this.equip('down') };
    this.circuits = new TrackCircuits(world);
    this.seat = new Seat(world, ({ direction }) => furtherLimits(this.tracks[direction].plan));
    this.procedures = new Guide(this.seat, papersFor(world, () => this.track.plan));
  }

  get landmarks(): Landmark[] {
    const { start, line } = this.world.scenario;
    const coded = this.system === 'scmt' ? line.italy.coded : [];
    return [
      ...this.tracks[start.direction].balises.landmarks,
      ...coded.map(({ from_m, to_m }): Landmark => ({ kind: 'other', atM: from_m, toM: to_m, label: 'coded track' })),
    ];
  }

  /** Of the direction that the driver faces. */
  private get track(): Track {
    return this.world.train.facing === 1 ? this.tracks.up : this.tracks.down;
  }

  private planFor(direction: Direction): Plan {
    const { line, consist, routes } = this.world;
    return new Plan(line, consist, routes[direction], this.system);
  }

  followPath(): void {
    for (const track of Object.values(this.tracks)) {
      track.plan = this.planFor(track.plan.route.direction);
      track.balises.follow(track.plan.points.map((point) => this.layPoint(track.plan, point)));
    }
  }

  private equip(direction: Direction): Track {
    const plan = this.planFor(direction);
    const balises = new BaliseField(this.world, plan.points.map((point) => this.layPoint(plan, point)));
    balises.onRead = (laid) => {
      const message = laid.message();
      this.held = this.held === message ? undefined : message;
    };
    return { plan, balises };
  }

  private layPoint(plan: Plan, point: Point): LaidPoint {
    const { world } = this;
    const data = world.byAspects(() => pointData(plan, point, (signal) => world.aspectOf(signal)));
    const fresh = world.byAspects(() => ({
      data: data(),
      telegrams: pointTelegrams(data(), plan.route.sign, world.aspectChanges),
    }));
    const message = (): Message => (this.held?.data.point.id === point.id ? this.held : fresh());
    const { id, atM, count } = point;
    return { id, atM, count, data, message, telegrams: () => (plan.route === world.route ? message().telegrams : []) };
  }

  transmit(): void {
    this.tracks.up.balises.transmit();
    this.tracks.down.balises.transmit();
    this.circuits.transmit(this.track.plan);
  }

  handle(event: ScenarioEvent): void {
    const { italy } = event;
    this.track.balises.handle(event);
    const pressed = [event.press ?? []].flat().findLast((key) => key.startsWith('exclude-'));
    if (pressed) this.procedures.orders.key = pressed === 'exclude-signal' ? Key.ExcludeSignal : Key.ExcludeStretch;
    if (!italy) return;
    if ('code' in italy) this.circuits.forced = italy.code === 'signals' ? undefined : (String(italy.code) as CodeName);
    else if ('exclude_signal' in italy) this.procedures.orders.give(italy.exclude_signal, undefined);
    else this.procedures.orders.give(italy.exclude_from, italy.exclude_to);
  }
}
