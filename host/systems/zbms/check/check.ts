// Is this ZBMS line safe for these vehicles?
import type { Consist } from '../../../railway/consist.js';
import type { Line } from '../../../railway/line.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import type { Landmark } from '../../../simulator/system.js';
import type { Bench } from '../../shared/bench.js';
import { signalsToTry } from '../../shared/check/arrivals.js';
import { checkCarefulRuns } from '../../shared/check/careful-runs.js';
import { Course } from '../../shared/check/course.js';
import { overAllWays } from '../../shared/check/signal-check.js';
import { checkRackEquipment, checkSlopes } from '../../shared/check/slopes.js';
import { placeLandmarks, waysOf } from '../../shared/check/ways.js';
import { distinct, isUnsafe, metres, type Finding } from '../../shared/finding.js';
import type { LineCheck } from '../../shared/line-check.js';
import { hasLoop } from '../trackside/orders.js';
import { Plan } from '../trackside/plan.js';
import { neededZoneM } from '../trackside/stop-board.js';
import { checkAnnouncements, checkAuthority, sourcesOf } from './announcements.js';
import type { PlannedWay } from './aspects.js';
import { balisePlan } from './balise-plan.js';
import { designTrain } from './design-train.js';
import { checkGroups, checkTelegramsFit } from './groups.js';
import { zbmsProtection, type Trackside } from './protection.js';
import { checkRackBrakes, checkRacks, overspeedOf } from './racks.js';
import { checkApproachable, checkSignal } from './signals.js';
import { checkAntennas, checkVoltages } from './vehicles.js';
import { checkWorkSites } from './work-sites.js';

/** With a course for each train. */
interface Tried extends PlannedWay { courses: [Course, ...Course[]] }

function checkLayout({ plan, way, courses }: Tried): Finding[] {
  return [
    ...checkGroups(plan),
    ...checkRacks(plan),
    ...way.used.flatMap((route) => checkWorkSites(plan, courses[0], route)),
    ...courses.flatMap(({ train }) => [
      ...checkRackEquipment(way, train, ' (ZBMS 7.6)'),
      ...checkVoltages(plan, train),
      ...checkAntennas(train.vehicle),
      ...checkSlopes(way, train, overspeedOf(train)),
      ...way.used.flatMap((route) => checkRackBrakes(route, train)),
    ]),
  ];
}

function checkLineData(tried: Tried): Finding[] {
  const { plan, way, courses } = tried;
  return way.used.flatMap((route) => {
    const sources = sourcesOf(plan, route);
    return [
      ...checkAuthority(tried, route, sources),
      ...courses.flatMap(({ train }) => checkAnnouncements(plan, route, train, sources)),
      ...checkApproachable(tried, route),
    ];
  });
}

const longerZone = (plan: Plan) => (route: Route, routeSignal: RouteSignal): string | undefined => {
  const { name, release_zone_m: zoneM } = routeSignal.signal;
  const neededM = hasLoop(routeSignal) ? neededZoneM(plan, route, routeSignal) : 0;
  return neededM > zoneM ? `Give signal ${name} a release zone of at least ${metres(neededM)}` : undefined;
};

const pointSections = ({ point_sections: sections }: Line): Landmark[] => sections.map(({ from_m, to_m, by }) =>
  ({ kind: 'other', atM: from_m, toM: to_m, label: by === 'nothing' ? 'no supervision' : `supervised by ${by}` }));

export function checkZbmsLine(
  line: Line, trains: readonly [Consist, ...Consist[]], bench: Bench, trackside: Trackside,
): LineCheck {
  const worstTrain = designTrain(trains);
  const all = waysOf(line).map((way): Tried => {
    const plan = new Plan(way.line, worstTrain);
    const courses = trains.map((train) => new Course(way, train, zbmsProtection(plan, trackside), bench, 'zbms'));
    return { way, plan, courses: courses as Tried['courses'] };
  });
  const overflows = all.flatMap(checkTelegramsFit);
  const running = overflows.length === 0 ? all : [];
  const verdicts = overAllWays(running.flatMap(({ plan, courses }) => courses.flatMap((course) =>
    signalsToTry(course).map(({ route, signal }) => checkSignal(plan, course, route, signal)))));
  const findings = [
    ...overflows, ...all.flatMap(checkLayout), ...running.flatMap(checkLineData),
    ...verdicts.flatMap((verdict) => verdict.findings),
  ];
  // On an unsafe line he would only run into what has been named already.
  for (const { plan, courses } of findings.some(isUnsafe) ? [] : all) {
    findings.push(...courses.flatMap((course) => checkCarefulRuns(course, longerZone(plan))));
  }
  return {
    doTelegramsFit: overflows.length === 0,
    findings: distinct(findings),
    signals: verdicts.map(({ result }) => result),
    landmarks: placeLandmarks(all.map(({ way, plan, courses: [course] }) =>
      ({ way, landmarks: [...course.survey(plan.routes.up).landmarks, ...pointSections(line)] }))),
    balisePlan: () => balisePlan(all),
  };
}
