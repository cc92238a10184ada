// The check for a system whose trackside plans itself, so that there is no plan to inspect and the trials say all.
import type { Consist } from '../../../railway/consist.js';
import type { Line } from '../../../railway/line.js';
import type { Route, Span } from '../../../railway/route.js';
import { highestSafeKmh } from '../../../simulator/trackside/stopping.js';
import type { Bench } from '../bench.js';
import { distinct, isUnsafe } from '../finding.js';
import type { LineCheck } from '../line-check.js';
import { creeping, signalsToTry, type Creep } from './arrivals.js';
import { checkCarefulRuns } from './careful-runs.js';
import { Course, type Protection } from './course.js';
import { departures, readAtM } from './departures.js';
import { SignalCheck, overAllWays } from './signal-check.js';
import { checkRackEquipment, checkSlopes, type Overspeed } from './slopes.js';
import { trueKmh } from './trial.js';
import { placeLandmarks, turned, waysOf, type Way } from './ways.js';

const TOP_RELEASE_KMH = 60;
const UNDER_THE_BRAKE_KMH = 0.3;

export interface TriedSystem {
  name: string;
  protection(way: Way): Protection;
  overspeed(train: Consist): Overspeed;
  /** The speed up to which no curve holds a train back from this signal, and how far above it the brake comes. */
  release(check: SignalCheck): { kmh: Creep['kmh']; toleranceKmh: number; remedies: string[] };
}

/** For `Protection.sources`, where every group that the trackside lays gives line data. */
export function laidGroups(route: Route, course: Course, lengthM: number): Span[] {
  return course.survey(route).landmarks.filter(({ kind }) => kind === 'balise-group')
    .map(({ atM }) => turned(route, { fromM: atM, toM: atM + lengthM })).sort((a, b) => a.fromM - b.fromM);
}

function tryRelease(check: SignalCheck, system: TriedSystem): void {
  const { course, route, signal, result } = check;
  const { kmh: releaseKmh, toleranceKmh, remedies } = system.release(check);
  const tripM = readAtM(course, route, { fromM: signal.atM, toM: signal.atM });
  result.highest_release_kmh =
    highestSafeKmh(route, course.train, tripM, signal.dangerPointM, toleranceKmh, TOP_RELEASE_KMH);
  if (result.margin_m === null || !course.protection.isSupervised(route, { fromM: signal.atM - 1, toM: signal.atM })) {
    return;
  }
  let kmh = 0;
  const outcome = creeping(course, route, signal, {
    kmh: (simulation) => {
      // A unit may show none once the train is past the signal.
      kmh = releaseKmh(simulation) || kmh;
      return kmh && trueKmh(kmh + toleranceKmh - UNDER_THE_BRAKE_KMH);
    },
  });
  if (kmh === 0) return;
  result.release_kmh = Math.round(kmh * 10) / 10;
  result.release_margin_m = check.marginM(outcome);
  if ((result.release_margin_m ?? 0) >= 0) return;
  check.report('unsafe', 'release-speed', `at the release speed of ${result.release_kmh} km/h the train ` +
    check.harm(outcome), [...remedies, ...check.longerOverlap(outcome)]);
}

export function checkByTrials(line: Line, trains: readonly Consist[], bench: Bench, system: TriedSystem): LineCheck {
  const courses = waysOf(line)
    .flatMap((way) => trains.map((train) => new Course(way, train, system.protection(way), bench, system.name)));
  const verdicts = overAllWays(courses.flatMap((course) => signalsToTry(course).map(({ route, signal }) => {
    const check = new SignalCheck(course, route, signal);
    check.tryArrivals();
    tryRelease(check, system);
    check.judgeDepartures(departures(course, route, signal));
    return check;
  })));
  const findings = [
    ...courses.flatMap(({ way, train }) =>
      [...checkRackEquipment(way, train), ...checkSlopes(way, train, system.overspeed(train))]),
    ...verdicts.flatMap((verdict) => verdict.findings),
  ];
  // On an unsafe line he would only run into what has been named already.
  if (!findings.some(isUnsafe)) findings.push(...courses.flatMap((course) => checkCarefulRuns(course)));
  const landmarks = placeLandmarks(courses.filter(({ train }) => train === trains[0]).flatMap((course) =>
    course.way.used.map((route) => ({ way: course.way, landmarks: course.survey(route).landmarks }))));
  const signals = verdicts.map(({ result }) => result);
  return { doTelegramsFit: true, findings: distinct(findings), signals, landmarks };
}
