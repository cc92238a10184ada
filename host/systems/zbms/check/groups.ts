// The balise groups themselves: identities, places, linking and whether their telegrams fit (ZBMS 8.10, 11.1, 18.5.2).
import type { Route, RouteSignal } from '../../../railway/route.js';
import { BALISE_SPACING_M } from '../../../simulator/trackside/balise-field.js';
import { lastBaliseM } from '../../../simulator/trackside/sites.js';
import { PLANNED_WHEEL_ERROR } from '../../../simulator/trackside/wheel-error.js';
import { finding, metres, type Finding } from '../../shared/finding.js';
import { DoesNotFit, Leu } from '../trackside/leu.js';
import type { AspectOf } from '../trackside/line-data.js';
import type { Group } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';
import { groupsOn, loopsOn, type AspectCase, type PlannedWay } from './aspects.js';
import { RememberingLeu } from './remembering-leu.js';

const LONGEST_LINK_M = 1000;

export const groupName = ({ id }: Group): string => `${id >> 14}-${id % 16_384}`;

function* identities({ allGroups }: Plan): Generator<Finding> {
  const seen = new Map<number, Group>();
  for (const group of allGroups) {
    const twin = seen.get(group.id);
    if (twin) {
      yield finding('unsafe', 'duplicate-identity', group.atM,
        `Group ${groupName(group)} has the identity of the one at ${metres(twin.atM)} (ZBMS 11.1)`,
        'Give it another id');
    }
    seen.set(group.id, group);
  }
}

function* places(plan: Plan): Generator<Finding> {
  for (const [index, group] of plan.groups.entries()) {
    const before = plan.groups[index - 1];
    const offM = Math.abs(group.entry?.laid_off_by_m ?? 0);
    if (offM > plan.toleranceM(group)) {
      yield finding('unsafe', 'outside-tolerance', group.atM,
        `Group ${groupName(group)} lies ${metres(offM)} from its planned place, beyond its tolerance`,
        'Correct at_m, or raise tolerance_m');
    }
    if (before && group.atM - lastBaliseM(before) < BALISE_SPACING_M) {
      yield finding('unsafe', 'groups-overlap', group.atM,
        `The balises of groups ${groupName(before)} and ${groupName(group)} lie among each other`,
        `Leave ${metres(BALISE_SPACING_M)} between them`);
    }
  }
}

/** Half the width of the window in which a linked group is accepted, after the one before it. */
function halfWindowM(plan: Plan, before: Group | undefined, group: Group): number {
  const doubtM = before ? plan.toleranceM(before) + (group.atM - before.atM) * PLANNED_WHEEL_ERROR : 0;
  return plan.toleranceM(group) + doubtM;
}

function* linking(plan: Plan): Generator<Finding> {
  const linked = plan.groups.filter((group) => plan.isLinked(group));
  for (const [index, group] of linked.entries()) {
    const before = linked[index - 1];
    if (!before || plan.equipmentAt((before.atM + group.atM) / 2) !== 'continuous') continue;
    const apartM = group.atM - before.atM;
    const halfM = halfWindowM(plan, before, group);
    if (apartM > LONGEST_LINK_M) {
      yield finding('warning', 'linking-gap', before.atM,
        `The next linked group is ${metres(apartM)} away, ` +
          `so the confidence interval grows to ±${metres(halfM)} (ZBMS 8.10)`,
        `Add linked groups at most ${metres(LONGEST_LINK_M)} apart`);
    }
    if (halfWindowM(plan, linked[index - 2], before) + halfM > apartM) {
      yield finding('warning', 'windows-overlap', group.atM,
        `The expectation windows of groups ${groupName(before)} and ${groupName(group)} overlap (ZBMS 18.5.3)`,
        'Move them apart, or lower their tolerances');
    }
  }
}

/** Something at the signal stops a train that passes it. At a buffer stop that would come too late anyway. */
export function isEquipped(plan: Plan, routeSignal: RouteSignal): boolean {
  if (routeSignal.signal.buffer_stop) return true;
  return plan.passingAtSignal(routeSignal) !== undefined || plan.equipmentAt(routeSignal.signal.at_m) === 'magnets';
}

function* signalGroups(plan: Plan, route: Route): Generator<Finding> {
  for (const routeSignal of route.signals.filter(({ signal }) => !signal.buffer_stop)) {
    const { name, at_m: atM } = routeSignal.signal;
    const equipment = plan.equipmentAt(atM);
    const group = plan.passingAtSignal(routeSignal)?.group;
    if (!isEquipped(plan, routeSignal)) {
      const found = finding('unsafe', 'signal-unequipped', atM,
        `Nothing at signal ${name} stops a train that passes it (ZBMS 7.7)`,
        'Put a balise group or magnets at the signal');
      yield { ...found, signal: name };
    }
    const reaction = group?.entry?.reaction ?? plan.line.linking.reaction;
    if (group && equipment === 'continuous' && (!plan.isLinked(group) || reaction === 'none')) {
      yield finding('warning', 'linking-gap', atM,
        `A train is not stopped if the group at signal ${name} is missing (ZBMS 18.5.2)`,
        'Link it, with the emergency brake as the reaction');
    }
  }
}

export function checkGroups(plan: Plan): Finding[] {
  const atSignals = Object.values(plan.routes).flatMap((route) => [...signalGroups(plan, route)]);
  return [...identities(plan), ...places(plan), ...linking(plan), ...atSignals];
}

function overflows(cases: readonly AspectCase[], programme: (aspectOf: AspectOf) => unknown): boolean {
  try {
    for (const { aspectOf } of cases) programme(aspectOf);
    return false;
  } catch (error) {
    if (error instanceof DoesNotFit) return true;
    throw error;
  }
}

export function checkTelegramsFit(planned: PlannedWay): Finding[] {
  const { plan } = planned;
  const groups = groupsOn(planned).filter(({ group, cases }) =>
    overflows(cases, (aspectOf) => new RememberingLeu(plan, aspectOf).groupTelegrams(group)));
  const loops = loopsOn(planned).filter(({ route, routeSignal, cases }) =>
    overflows(cases, (aspectOf) => new Leu(plan, aspectOf).loopTelegram(route, routeSignal)));
  return [
    ...groups.map(({ group }) => finding('unsafe', 'telegram-too-long', group.atM,
      `The data of group ${groupName(group)} do not fit its ${group.count} telegram${group.count > 1 ? 's' : ''}`,
      'Give it more balises, or move some of its data to a further group')),
    ...loops.map(({ routeSignal: { signal } }) => finding('unsafe', 'telegram-too-long', signal.at_m,
      `The data of the loop of signal ${signal.name} do not fit its telegram`,
      'Simplify the limits beyond the signal, or release by an infill group')),
  ];
}
