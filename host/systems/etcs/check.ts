// Is this line safe under ETCS? What the trials of `zbms check` must know of it.
import { mmSToKmh } from '../../base/units.js';
import { Mode } from '../../generated/frames.js';
import type { Consist } from '../../railway/consist.js';
import type { Line } from '../../railway/line.js';
import { BALISE_SPACING_M } from '../../simulator/trackside/balise-field.js';
import type { Bench } from '../shared/bench.js';
import { checkByTrials, laidGroups } from '../shared/check/by-trials.js';
import { ceiling, type Protection } from '../shared/check/course.js';
import { turned, type Way } from '../shared/check/ways.js';
import type { LineCheck } from '../shared/line-check.js';
import { withMargins } from './duties/told/terms.js';
import { EtcsRun } from './run.js';

const GROUP_M = 2 * BALISE_SPACING_M;
/** V_NVSTFF until a group has given the line's own (SUBSET-026, A.3.2). */
const DEFAULT_SR_KMH = 40;

function protectionOf({ line }: Way, system: Protection['system']): Protection {
  const { level, level_changes: changes, national_values: values } = line.etcs;
  const unfitted = [{ at_m: -Infinity, level }, ...changes].flatMap((change, index) =>
    (change.level === 0 ? [{ fromM: change.at_m, toM: changes[index]?.at_m ?? Infinity }] : []));
  const modeKmh: Partial<Record<number, number>> =
    { [Mode.SR]: values.staff_responsible_kmh, [Mode.UN]: values.unfitted_kmh };
  const isSupervised: Protection['isSupervised'] = (route, span) => {
    const { fromM, toM } = turned(route, span);
    return !unfitted.some((other) => other.toM > fromM && other.fromM < toM);
  };
  return {
    system,
    layOut(world, _, isLate) {
      const run = new EtcsRun(world);
      if (isLate) run.balises.displace(() => world.route.sign * line.linking.tolerance_m);
      return run;
    },
    sources: (route, course) => laidGroups(route, course, GROUP_M)
      .filter(({ toM }) => isSupervised(route, { fromM: toM, toM: toM + 1 })),
    isSupervised,
    blindLimits({ output: { mode } }) {
      const kmh = modeKmh[mode] ?? DEFAULT_SR_KMH;
      return [ceiling(kmh, withMargins(kmh).brakeKmh)];
    },
    restartKmh: () => withMargins(values.staff_responsible_kmh).brakeKmh,
    departureRemedies: () => [`lower the national value staff_responsible_kmh from ${values.staff_responsible_kmh}`],
  };
}

export function checkEtcsLine(
  line: Line, trains: readonly Consist[], bench: Bench, system: Protection['system'],
): LineCheck {
  return checkByTrials(line, trains, bench, {
    name: 'etcs',
    protection: (way) => protectionOf(way, system),
    overspeed: () => (kmh, kind) =>
      (kind === 'emergency' ? withMargins(kmh).brakeKmh : withMargins(kmh).serviceKmh ?? kmh),
    // The unit may calculate the release speed itself, so it is read from the display. It has no margin (3.13.9.4).
    release: () => ({
      kmh: ({ system: run }) => (run instanceof EtcsRun ? Math.max(0, mmSToKmh(run.dmi.display?.releaseMmS ?? 0)) : 0),
      toleranceKmh: 0,
      remedies: ["let the unit calculate it, by leaving out the signal's etcs.release_kmh"],
    }),
  });
}
