// ZBMS 14.2: a work site that must be protected needs at least a warning that the driver acknowledges.
import type { Route } from '../../../railway/route.js';
import type { Course } from '../../shared/check/course.js';
import { finding, metres, type Finding } from '../../shared/finding.js';
import { RESTRICTION_WARNING_M } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';

/** A group that gives the warning lies within this distance of its place. */
const WARNING_RANGE_M = 100;

function canWarnAt(plan: Plan, route: Route, atM: number): boolean {
  if (atM < route.startM) return false;
  return plan.equipmentAt(route.sign * atM) === 'magnets' || plan.passings[route.direction].some((passing) =>
    passing.exitM <= atM + 10 && passing.exitM > atM - WARNING_RANGE_M && plan.typeOf(route, passing) === 'basic');
}

/** Continuous supervision does more than that. Whether it learns of the site in time is `announced-too-late`. */
export function checkWorkSites(plan: Plan, { protection }: Course, route: Route): Finding[] {
  const onLine = route.temporaryLimits.filter(({ fromM, toM }) => toM > route.startM && fromM < route.endM);
  const unsupervised = onLine.filter((limit) => !protection.isSupervised(route, limit));
  return unsupervised.flatMap(({ fromM, index, hasWarning, kmh }) => {
    const warningM = fromM - RESTRICTION_WARNING_M;
    if (hasWarning && canWarnAt(plan, route, warningM)) return [];
    const name = plan.line.temporary_restrictions[index]?.name;
    const equip = warningM < route.startM
      ? `Extend the line to ${metres(RESTRICTION_WARNING_M)} before it`
      : `Put magnets or a balise group at ${metres(route.sign * warningM)}`;
    return [finding('warning', 'work-site-unprotected', route.sign * Math.max(fromM, route.startM),
      `Trains running ${route.direction} get no warning of the work site ${name ?? `of ${kmh} km/h`}, ` +
        'and its speed is not supervised (ZBMS 14.2)',
      `${hasWarning ? equip : 'Give it `warning: true`'}, or supervise it continuously`)];
  });
}
