// Is this line safe under SCMT or SSC? What the trials of `zbms check` must know of them.
import { Mode } from '../../generated/frames.js';
import type { Consist } from '../../railway/consist.js';
import type { Line } from '../../railway/line.js';
import { BALISE_SPACING_M } from '../../simulator/trackside/balise-field.js';
import type { Bench } from '../shared/bench.js';
import { checkByTrials, laidGroups } from '../shared/check/by-trials.js';
import { ceiling, type Protection } from '../shared/check/course.js';
import { turned, type Way } from '../shared/check/ways.js';
import type { LineCheck } from '../shared/line-check.js';
import type { ItalySystem } from './model/configuration.js';
import { LAYING_TOLERANCE_M } from './rules.js';
import { ItalyRun } from './run.js';
import { Overlaps } from './trackside/overlaps.js';

function protectionOf({ line }: Way, system: Protection['system'], name: ItalySystem): Protection {
  return {
    system,
    layOut(world, _, isLate) {
      const run = new ItalyRun(world, name);
      const { direction, sign } = world.route;
      if (isLate) run.tracks[direction].balises.displace(() => sign * LAYING_TOLERANCE_M);
      return run;
    },
    sources: (route, course) => laidGroups(route, course, BALISE_SPACING_M),
    isSupervised(route, span) {
      const { fromM, toM } = turned(route, span);
      return !line.italy.unequipped.some(({ from_m, to_m }) => to_m > fromM && from_m < toM);
    },
    // The speed on sight is among the judge's ceilings.
    blindLimits: ({ consist: { vehicle: { italy } }, output: { mode } }) =>
      (mode === Mode.UN ? [ceiling(italy.unfitted_kmh, italy.unfitted_kmh + italy.emergency_tolerance_kmh)] : []),
    restartKmh: ({ vehicle: { italy } }) => italy.on_sight_kmh + italy.emergency_tolerance_kmh,
    departureRemedies: (_route, _signal, { vehicle }) =>
      [`lower the vehicle's on_sight_kmh from ${vehicle.italy.on_sight_kmh}`],
    isExit: (_, { signal }) => signal.italy?.kind.endsWith('departure') ?? false,
  };
}

export function checkItalyLine(
  line: Line, trains: readonly Consist[], bench: Bench, system: Protection['system'], name: ItalySystem,
): LineCheck {
  return checkByTrials(line, trains, bench, {
    name,
    protection: (way) => protectionOf(way, system, name),
    overspeed: ({ vehicle }) => (kmh) => kmh + vehicle.italy.emergency_tolerance_kmh,
    release({ course: { train }, route, signal }) {
      const overlaps = new Overlaps(route, train, name);
      const { creep_kmh: creepKmh, emergency_tolerance_kmh: toleranceKmh } = train.vehicle.italy;
      // A short overlap has a curve down to the creeping speed, which has no tolerance.
      const isCreeping = overlaps.isShort(signal) && creepKmh < overlaps.releaseKmh(signal);
      const kmh = isCreeping ? creepKmh : overlaps.releaseKmh(signal);
      const key = isCreeping ? 'creep_kmh' : overlaps.isReleaseReduced(signal) ? 'reduced_release_kmh' : 'release_kmh';
      return { kmh: () => kmh, toleranceKmh: isCreeping ? 0 : toleranceKmh, remedies: [`lower the vehicle's ${key}`] };
    },
  });
}
