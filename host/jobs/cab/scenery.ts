// The line around the train, as the windscreen and the instructor's chart draw it.
import { firstIndex, limitsFor, type Limit, type Route, type RouteSignal, type Span } from '../../railway/route.js';
import type { Simulation } from '../../simulator/simulation.js';
import type { Landmark } from '../../simulator/system.js';
import type { Sample } from '../run/sampler.js';
import type { Marker, Snapshot } from './page/messages.js';

const SWITCHABLE_SIGNALS = 12;

/** Well beyond the braking distance from the top speed. */
export const rangeM = (maxSpeedKmh: number): number => Math.max(1000, Math.round(maxSpeedKmh ** 2 / 1500) * 100);

interface Fixed { markers: Marker[]; limits: Limit[] }

export class Scenery {
  private readonly byRoute = new Map<Route, Fixed>();
  private readonly landmarks: readonly Landmark[];
  private readonly groupsM: Map<string, number>;

  constructor(private readonly simulation: Simulation) {
    this.landmarks = simulation.system.landmarks;
    this.groupsM =
      new Map(this.landmarks.filter(({ kind }) => kind === 'balise-group').map(({ label, atM }) => [label, atM]));
  }

  private survey(route: Route): Fixed {
    const { vehicle } = this.simulation.world.consist;
    const board = (kind: Marker['kind']) => ({ fromM, kmh }: Limit): Marker =>
      ({ kind, alongM: fromM, label: `${kmh}` });
    const rackLimits = limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle);
    const markers: Marker[] = [
      ...limitsFor({ ...route, racks: [], temporaryLimits: [] }, vehicle).map(board('limit')),
      ...route.temporaryLimits.map(board('restriction')),
      ...rackLimits.map(board('rack')),
      ...route.racks.map(({ toM }): Marker => ({ kind: 'rack-end', alongM: toM, label: '' })),
      ...this.landmarks.map(({ kind, atM, label }) => ({ kind, alongM: route.sign * atM, label })),
      { kind: 'end', alongM: route.endM, label: '' },
    ];
    const fixed = { markers, limits: limitsFor(route, vehicle) };
    this.byRoute.set(route, fixed);
    return fixed;
  }

  around(): Pick<Snapshot, 'permille' | 'markers' | 'limits' | 'racks' | 'signals'> {
    const { world } = this.simulation;
    const { route, train: { alongM }, consist } = world;
    const { markers, limits } = this.byRoute.get(route) ?? this.survey(route);
    const [startM, endM] = [alongM - rangeM(consist.maxSpeedKmh), alongM + rangeM(consist.maxSpeedKmh)];
    const isNear = ({ fromM, toM }: Span): boolean => toM >= startM && fromM <= endM;
    const clipped = ({ fromM, toM }: Span): Span => ({ fromM: Math.max(fromM, startM), toM: Math.min(toM, endM) });
    const signalAt = ({ signal, atM }: RouteSignal): Required<Marker> =>
      ({ kind: 'signal', alongM: atM, label: signal.name, aspect: world.aspectOf(signal) });
    const signalsFrom = (fromM: number): number => firstIndex(route.signals, ({ atM }) => atM >= fromM);
    const passed = Math.max(0, signalsFrom(alongM) - 1);
    return {
      permille: route.slopes[firstIndex(route.slopes, ({ toM }) => toM > alongM)]?.permille ?? 0,
      markers: [
        ...markers.filter((marker) => marker.alongM >= startM && marker.alongM <= endM),
        ...route.signals.slice(signalsFrom(startM), signalsFrom(endM)).map(signalAt),
      ].sort((a, b) => a.alongM - b.alongM),
      limits: limits.filter(isNear).map((limit) => ({ ...clipped(limit), kmh: limit.kmh })),
      racks: route.racks.filter(isNear).map(clipped),
      signals: route.signals.slice(passed, passed + SWITCHABLE_SIGNALS).map(signalAt),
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
