// The magnets of point sections (ZBMS 13.5), laid by the vehicle's own pole table.
import { InputError } from '../../../base/errors.js';
import { InputMessage, MagnetPassage, Pole } from '../../../generated/frames.js';
import type { Route } from '../../../railway/route.js';
import { Crossings } from '../../../simulator/crossings.js';
import type { Landmark } from '../../../simulator/system.js';
import type { World } from '../../../simulator/world.js';
import { warningM } from '../model/keys.js';
import { isAtStop } from './line-data.js';
import { fallsBothWays } from './orders.js';
import { RACK_GROUP_M, RESTRICTION_WARNING_M } from './groups.js';
import type { Plan } from './plan.js';

/** Between two magnets that one receiver meets in turn. */
const PITCH_M = 0.3;
const LONGEST_SEQUENCE = 3;
/** Racks this close are one rack, as they are for a balise group between them. */
const JOINED_M = 40;

/** At a distance along one route. Its magnets act only on trains that face that way. */
interface MagnetPoint { atM: number; poles: () => readonly string[] }
interface MagnetRow { atM: number; point: MagnetPoint; row: number }

export class MagnetField {
  readonly landmarks: Landmark[] = [];
  private readonly rows: Record<1 | -1, MagnetRow[]>;
  private crossings: Crossings<MagnetRow>;
  private facing: 1 | -1;
  private readonly receiverToFrontM: number;

  constructor(private readonly world: World, private readonly plan: Plan) {
    this.rows = { [1]: this.lay(plan.routes.up), [-1]: this.lay(plan.routes.down) };
    this.facing = world.train.facing;
    this.receiverToFrontM = world.consist.vehicle.zbms.magnet_receiver_to_front_m;
    this.crossings = new Crossings(this.rows[this.facing], this.receiversM - this.facing * world.movedM);
  }

  private get receiversM(): number {
    return this.world.train.alongM - this.receiverToFrontM;
  }

  /** A speed check gets the highest row that is not above its speed. */
  private polesFor(meaning: string, kmh = Infinity): readonly string[] {
    const [rule] = this.world.consist.vehicle.zbms.magnet_table
      .filter((row) => row.meaning === meaning && (row.kmh ?? 0) <= kmh).sort((a, b) => (b.kmh ?? 0) - (a.kmh ?? 0));
    if (!rule)
      throw new InputError(
        `the line needs magnets for ${meaning}${kmh < Infinity ? ` at ${kmh} km/h` : ''}, ` +
          `and the vehicle's magnet_table has none`,
      );
    return rule.poles;
  }

  private points(route: Route): MagnetPoint[] {
    const { world, plan: { line } } = this;
    const table = world.consist.vehicle.zbms.magnet_table;
    const hasMagnets = (atM: number): boolean => this.plan.equipmentAt(route.sign * atM) === 'magnets';
    const fixed = (atM: number, meaning: string, kmh?: number): MagnetPoint[] => {
      const poles = hasMagnets(atM) ? this.polesFor(meaning, kmh) : undefined;
      return poles ? [{ atM, poles: () => poles }] : [];
    };
    const forRoute = <T extends { direction: string }>(rows: T[]): T[] =>
      rows.filter(({ direction }) => direction === route.direction);
    return [
      ...route.signals.filter(({ atM }) => hasMagnets(atM)).flatMap(({ signal, atM }) => [
        { atM, poles: () => this.polesFor(isAtStop(world.aspectOf(signal)) ? 'stop' : 'clear') },
        {
          atM: atM - warningM(signal),
          poles: () => this.polesFor(world.aspectOf(signal) === 'proceed' ? 'clear' : 'warning'),
        },
      ]),
      ...route.racks.flatMap((rack, index, racks) => {
        const { fromM, toM, isDownhill } = rack;
        const isJoined = fromM - (racks[index - 1]?.toM ?? -Infinity) <= JOINED_M;
        const entryM = isJoined && !isDownhill ? fromM : fromM - RACK_GROUP_M;
        // Both orders in turn tell the unit that the way back falls too.
        const saysBoth = fallsBothWays(route, rack) && table.some(({ meaning }) => meaning === 'rack-uphill');
        return [
          ...(saysBoth ? fixed(entryM - PITCH_M, 'rack-uphill') : []),
          ...fixed(entryM, isDownhill ? 'rack-downhill' : 'rack-uphill'),
          ...((racks[index + 1]?.fromM ?? Infinity) - toM <= JOINED_M ? [] : fixed(toM + RACK_GROUP_M, 'adhesion')),
        ];
      }),
      ...route.temporaryLimits.filter(({ hasWarning }) => hasWarning).flatMap((limit) =>
        fixed(limit.fromM - RESTRICTION_WARNING_M, 'restriction-warning')
          .map(({ atM, poles }) => ({ atM, poles: () => (this.plan.isInForce(limit) ? poles() : []) }))),
      ...forRoute(line.speed_checks).flatMap(({ at_m, kmh }) => fixed(route.sign * at_m, 'speed-check', kmh)),
      ...forRoute(line.magnets).map(({ at_m, poles }) => ({ atM: route.sign * at_m, poles: () => poles })),
    ];
  }

  /** Points that would blur into one combination are moved apart, the earlier one further back. */
  private lay(route: Route): MagnetRow[] {
    const apartM = this.world.consist.vehicle.zbms.magnet_window_m * 1.5 + PITCH_M * LONGEST_SEQUENCE;
    const points = this.points(route).sort((a, b) => b.atM - a.atM);
    points.forEach((point, index) => (point.atM = Math.min(point.atM, (points[index - 1]?.atM ?? Infinity) - apartM)));
    for (const { atM } of points)
      this.landmarks.push({ kind: 'magnet', atM: route.sign * atM, label: `magnets, ${route.direction}` });
    return points.reverse().flatMap((point) =>
      Array.from({ length: LONGEST_SEQUENCE }, (_, row) => ({ atM: point.atM + row * PITCH_M, point, row })));
  }

  transmit(): void {
    const { world } = this;
    if (this.facing !== world.train.facing) {
      this.facing = world.train.facing;
      this.crossings = new Crossings(this.rows[this.facing], this.receiversM);
    }
    const nowM = this.receiversM;
    for (let passed = this.crossings.passed(nowM); passed; passed = this.crossings.passed(nowM)) {
      const { atM, point, row } = passed;
      point.poles().forEach((sequence, receiver) => {
        const pole = sequence.toUpperCase()[row];
        if (pole !== 'N' && pole !== 'S') return;
        const timeUs = world.passingTimeUs(this.facing * nowM, this.facing * atM);
        const passage = Object.assign(new MagnetPassage(), {
          timeUs,
          receiver,
          pole: pole === 'N' ? Pole.North : Pole.South,
        });
        world.input.send(InputMessage.Magnet, 0, passage.bytes);
      });
    }
  }
}
