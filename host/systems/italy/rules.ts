// What SCMT and SSC supervise, and when their brake can be re-armed in motion (docs/italy.md).
import { Mode } from '../../generated/frames.js';
import { brakeReason, routeLimits } from '../../judge/common-rules.js';
import type { Rules } from '../../judge/rules.js';
import type { Signal } from '../../railway/line.js';
import { limitsFor, type Limit, type LineLimit, type Route } from '../../railway/route.js';
import type { World } from '../../simulator/world.js';
import { shownCode } from './display/code-lamps.js';
import { tolerancesOf } from './duties/terms.js';

export const LAYING_TOLERANCE_M = 2;
const AT_SIGNAL_M = 20;

/** SSC knows neither ranks nor slow zones, and has one speed for all diverging routes. */
function sscLimits(world: World, route: Route): Limit[] {
  const { diverging_kmh: divergingKmh } = world.consist.vehicle.italy;
  const highestKmh = ({ kmh, categoryKmh }: LineLimit): number =>
    Math.max(...[0, 1, 2].map((rank) => categoryKmh[rank] ?? kmh));
  return [
    ...route.speedLimits.map((limit) => ({ ...limit, kmh: highestKmh(limit) })),
    ...routeLimits(world, route).map((limit) => ({ ...limit, kmh: Math.max(limit.kmh, divergingKmh) })),
  ];
}

function scmtLimits(world: World, route: Route): Limit[] {
  const reductions = world.scenario.line.italy.reductions
    .filter(({ direction }) => direction === 'both' || direction === route.direction)
    .map(({ from_m, to_m, kmh }) => {
      const endsM = [route.sign * from_m, route.sign * to_m];
      return { fromM: Math.min(...endsM), toM: Math.max(...endsM), kmh, includesLength: true };
    });
  const { vehicle } = world.consist;
  const wrongLineEntries = route.signals.filter(({ signal }) => signal.italy?.wrong_line).map(({ atM, signal }) =>
    ({ fromM: atM, toM: atM + signal.route_length_m, kmh: vehicle.italy.wrong_line_kmh, includesLength: true }));
  return [...limitsFor(route, vehicle), ...routeLimits(world, route), ...reductions, ...wrongLineEntries];
}

/** Of the point that the antenna has just passed. */
function pointTellsOf(world: World, signal: Signal): boolean {
  const { train, route, output } = world;
  const beyondM = route.sign * ((route.sign === 1 ? train.antennaAM : train.antennaBM) - signal.at_m);
  const aspect = world.aspectOf(signal);
  // Points beyond a signal repeat the limit that it sets, but say nothing of a stop behind them.
  if (beyondM >= AT_SIGNAL_M) return aspect === 'auxiliary';
  // Annex 4.5: a code stands in for a point that sends its fault telegram, and tells of the signal only later.
  return !(aspect === 'dark' && shownCode(output.lamps) && beyondM > -AT_SIGNAL_M);
}

export function italyRules(world: World): Rules {
  const { vehicle: { italy }, maxSpeedKmh, brakeModelIndex } = world.consist;
  const topKmh = Math.min(maxSpeedKmh, italy.brake_limit_kmh[brakeModelIndex] ?? Infinity);
  const isSsc = world.scenario.system === 'ssc';
  const modeKmh: Partial<Record<number, number>> = { [Mode.SR]: italy.on_sight_kmh, [Mode.OS]: italy.on_sight_kmh };
  return {
    unsupervised: {
      [Mode.SR]: 'staff-responsible', [Mode.OS]: 'staff-responsible', [Mode.UN]: 'point-supervision',
      [Mode.IS]: 'isolation',
    },
    layingToleranceM: LAYING_TOLERANCE_M,
    givesNoWarning: isSsc,
    limits: (route) => (isSsc ? sscLimits : scmtLimits)(world, route)
      .map((limit) => ({ ...limit, ...tolerancesOf(world, limit.kmh) })),
    ceilingIn: (mode) => tolerancesOf(world, Math.min(topKmh, modeKmh[mode] ?? Infinity)),
    groupTellsOf: (signal) => pointTellsOf(world, signal),
    loopTellsOf: () => false,
    mayReleaseMoving: () => /vigilance/.test(brakeReason(world)) ||
      (isSsc && ['ceiling-speed', 'speed-target'].includes(brakeReason(world))),
  };
}
