// The line around the train, as the windscreen and the instructor's chart draw it.
import { NO_LIMIT_KMH, divergingPoints } from '../../railway/flat-line.js';
import { pointsOn } from '../../railway/path.js';
import { platformsOn } from '../../railway/platforms.js';
import { firstIndex, limitsFor, type Limit, type Route, type RouteSignal, type Span } from '../../railway/route.js';
import type { Simulation } from '../../simulator/simulation.js';
import type { Sample } from '../run/sampler.js';
import type { Marker, Snapshot, Turnout } from './page/messages.js';

const SWITCHABLE_SIGNALS = 12;
const SWITCHABLE_POINTS = 4;

/** Well beyond the braking distance from the top speed. */
export const rangeM = (maxSpeedKmh: number): number => Math.max(1000, Math.round(maxSpeedKmh ** 2 / 1500) * 100);

interface Fixed { markers: Marker[]; limits: Limit[]; turnouts: Turnout[] }

const isSignal = ({ signal }: RouteSignal): boolean => !signal.buffer_stop;

export class Scenery {
  private readonly byRoute = new Map<Route, Fixed>();
  private readonly groupsM = new Map<string, number>();

  constructor(private readonly simulation: Simulation) {}

  /** Straightening a whole track would undo the routes into its other stations, so those are named again. */
  private turnoutsOn({ direction, sign }: Route): Turnout[] {
    const { path } = this.simulation.world;
    const diverging = divergingPoints(path);
    return pointsOn(path).filter(({ facing }) => facing === direction).map((points) => {
      const { atM, through, branch } = points;
      const others = diverging.map((other) => other.branch)
        .filter(({ fromM, toM }) => toM <= branch.fromM || fromM >= branch.toM).map(({ name }) => name);
      const straight = [through.name, ...new Set(others)];
      return { branch: branch.name, alongM: sign * atM, isDiverging: diverging.includes(points), straight };
    }).sort((a, b) => a.alongM - b.alongM);
  }

  private survey(route: Route): Fixed {
    const { world: { path, consist: { vehicle } }, system: { landmarks } } = this.simulation;
    for (const { kind, label, atM } of landmarks) if (kind === 'balise-group') this.groupsM.set(label, atM);
    const turnouts = this.turnoutsOn(route);
    const endsAtBuffers = route.signals.some(({ signal }) => signal.buffer_stop);
    const board = (kind: Marker['kind']) => ({ fromM, kmh }: Limit): Marker =>
      ({ kind, alongM: fromM, label: `${kmh}` });
    const rackLimits = limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle);
    const markers: Marker[] = [
      ...turnouts.map(({ alongM, branch, isDiverging }): Marker =>
        ({ kind: 'points', alongM, label: isDiverging ? `to ${branch}` : 'straight' })),
      ...limitsFor({ ...route, racks: [], temporaryLimits: [] }, vehicle).filter(({ kmh }) => kmh < NO_LIMIT_KMH)
        .map(board('limit')),
      ...route.temporaryLimits.map(board('restriction')),
      ...rackLimits.map(board('rack')),
      ...route.racks.map(({ toM }): Marker => ({ kind: 'rack-end', alongM: toM, label: '' })),
      ...landmarks.map(({ kind, atM, label }) => ({ kind, alongM: route.sign * atM, label })),
      ...platformsOn(path).map(({ station, fromM, toM }): Marker =>
        ({ kind: 'station', alongM: route.sign === 1 ? fromM : -toM, label: station.name })),
      { kind: endsAtBuffers ? 'buffer-stop' : 'end', alongM: route.endM, label: '' },
    ];
    const fixed = { markers, turnouts, limits: limitsFor(route, vehicle) };
    this.byRoute.set(route, fixed);
    return fixed;
  }

  around(): Pick<Snapshot, 'permille' | 'markers' | 'limits' | 'racks' | 'signals' | 'turnouts' | 'isRouteWaiting'> {
    const { world } = this.simulation;
    const { route, train: { alongM }, consist } = world;
    const { markers, limits, turnouts } = this.byRoute.get(route) ?? this.survey(route);
    const [startM, endM] = [alongM - rangeM(consist.maxSpeedKmh), alongM + rangeM(consist.maxSpeedKmh)];
    const isNear = ({ fromM, toM }: Span): boolean => toM >= startM && fromM <= endM;
    const clipped = ({ fromM, toM }: Span): Span => ({ fromM: Math.max(fromM, startM), toM: Math.min(toM, endM) });
    const signalAt = ({ signal, atM }: RouteSignal): Required<Marker> =>
      ({ kind: 'signal', alongM: atM, label: signal.name, aspect: world.aspectOf(signal) });
    const distantOf = (one: RouteSignal): Marker[] => (one.signal.distant_at_m === undefined
      ? []
      : [{ ...signalAt(one), kind: 'distant', alongM: route.sign * one.signal.distant_at_m }]);
    const signalsFrom = (fromM: number): number => firstIndex(route.signals, ({ atM }) => atM >= fromM);
    const passed = Math.max(0, signalsFrom(alongM) - 1);
    return {
      permille: route.slopes[firstIndex(route.slopes, ({ toM }) => toM > alongM)]?.permille ?? 0,
      markers: [
        ...markers.filter((marker) => marker.alongM >= startM && marker.alongM <= endM),
        ...route.signals.slice(signalsFrom(alongM), signalsFrom(alongM) + SWITCHABLE_SIGNALS).flatMap(distantOf)
          .filter((marker) => marker.alongM <= endM),
        ...route.signals.slice(signalsFrom(startM), signalsFrom(endM)).filter(isSignal).map(signalAt),
      ].sort((a, b) => a.alongM - b.alongM),
      limits: limits.filter(isNear).map((limit) => ({ ...clipped(limit), kmh: limit.kmh })),
      racks: route.racks.filter(isNear).map(clipped),
      signals: route.signals.slice(passed, passed + SWITCHABLE_SIGNALS).filter(isSignal).map(signalAt),
      turnouts: turnouts.filter((turnout) => turnout.alongM >= alongM).slice(0, SWITCHABLE_POINTS),
      isRouteWaiting: world.signalBox.isWaiting,
    };
  }

  /** The unit counts from a balise group, and the plan says where that group should lie. */
  interval({ estimate, facing, moment }: Sample): Snapshot['interval'] {
    if (!estimate) return undefined;
    const group = `${estimate.group >> 14}-${estimate.group & 0x3fff}`;
    const groupM = this.groupsM.get(group);
    if (groupM === undefined) return undefined;
    const trueM = facing * (moment.position_m - groupM);
    return { group, minM: estimate.minM - trueM, estimateM: estimate.frontM - trueM, maxM: estimate.maxM - trueM };
  }
}
