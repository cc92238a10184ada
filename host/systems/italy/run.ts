// The trackside and the driver of one run with SCMT or SSC. Each direction has its own points, as on double track.
import type { UserBits } from '../../protocol/telegram/bits.js';
import type { Direction } from '../../railway/fields.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import type { Guidance, Landmark, SystemRun } from '../../simulator/system.js';
import { BaliseField, type PlannedGroup } from '../../simulator/trackside/balise-field.js';
import type { RunEvent, World } from '../../simulator/world.js';
import { Guide } from './driver/guide.js';
import { Routine } from './driver/routine.js';
import type { ItalySystem } from './model/configuration.js';
import type { CodeName } from './model/keys.js';
import { Plan, type Point } from './trackside/plan.js';
import { pointData, type PointData } from './trackside/point-data.js';
import { pointTelegrams } from './trackside/telegrams.js';
import { TrackCircuits } from './trackside/track-circuits.js';

interface Message { data: PointData; telegrams: readonly UserBits[] }
export interface LaidPoint extends PlannedGroup { data(): PointData; message(): Message }
export interface Track { plan: Plan; balises: BaliseField<LaidPoint> }

export class ItalyRun implements SystemRun {
  readonly tracks: Record<Direction, Track>;
  private readonly circuits: TrackCircuits;
  private readonly guide: Guide;
  private readonly routine: Routine;
  /** Becomes the driver's knowledge once the unit has taken it. */
  private lastRead: PointData | undefined;
  /** A point keeps its message while a train is between its balises. */
  private held: Message | undefined;
  private eventsSeen = 0;

  constructor(private readonly world: World, private readonly system: ItalySystem) {
    this.tracks = { up: this.equip('up'), down: this.equip('down') };
    this.circuits = new TrackCircuits(world);
    this.guide = new Guide(world);
    this.routine = new Routine(world, this.guide);
  }

  get guidance(): Guidance {
    return this.guide.guidance;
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

  private equip(direction: Direction): Track {
    const { scenario, consist, routes } = this.world;
    const plan = new Plan(scenario.line, consist, routes[direction], this.system);
    const balises = new BaliseField(this.world, plan.points.map((point) => this.layPoint(plan, point)));
    balises.onRead = (laid) => {
      const message = laid.message();
      this.lastRead = message.data;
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
    const message = (): Message => (this.held?.data.point === point ? this.held : fresh());
    const { id, atM, count } = point;
    return { id, atM, count, data, message, telegrams: () => (plan.route === world.route ? message().telegrams : []) };
  }

  operate(): void {
    const { events, train } = this.world;
    while (this.eventsSeen < events.length) {
      const event = events[this.eventsSeen++] as RunEvent;
      if (event.event === 'balise-group' && event.detail === this.lastRead?.point.id) this.guide.learn(this.lastRead);
      this.guide.watch(event);
    }
    const { plan, balises } = this.track;
    this.guide.update(plan, balises.groups[plan.firstUnread(train)]?.data());
    this.routine.operate(this.circuits.isCoded);
  }

  transmit(): void {
    this.tracks.up.balises.transmit();
    this.tracks.down.balises.transmit();
    this.circuits.transmit(this.track.plan);
  }

  handle(event: ScenarioEvent): void {
    const { italy } = event;
    this.track.balises.handle(event);
    if (!italy) return;
    if ('code' in italy) this.circuits.forced = italy.code === 'signals' ? undefined : (String(italy.code) as CodeName);
    else if ('exclude_signal' in italy) this.routine.orders.give(italy.exclude_signal, undefined);
    else this.routine.orders.give(italy.exclude_from, italy.exclude_to);
  }
}
