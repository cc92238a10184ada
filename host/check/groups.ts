// The balise groups themselves: identities, places, linking and whether their telegrams fit (ZBMS 8.10, 11.1, 18.5.2).
import type { Route } from '../model/route.js';
import { DoesNotFit, Leu } from '../systems/zbms/leu.js';
import type { Group, Plan } from '../systems/zbms/plan.js';
import { BALISE_SPACING_M } from '../trackside/balise-field.js';
import { lastBaliseM } from '../trackside/sites.js';
import { aspectCases } from './aspects.js';
import { finding, metres, type Finding } from './finding.js';

const LONGEST_LINK_M = 1000;
const ODOMETRY_DOUBT = 0.02;

export const groupName = ({ id }: Group): string => `${id >> 14}-${id % 16_384}`;

function* identities({ groups }: Plan): Generator<Finding> {
  const seen = new Map<number, Group>();
  for (const group of groups) {
    const twin = seen.get(group.id);
    if (twin) {
      yield finding('unsafe', 'duplicate-identity', group.atM, `Group ${groupName(group)} has the identity of the one at ${metres(twin.atM)} (ZBMS 11.1)`, 'Give it another id');
    }
    seen.set(group.id, group);
  }
}

function* places(plan: Plan): Generator<Finding> {
  for (const [index, group] of plan.groups.entries()) {
    const before = plan.groups[index - 1];
    const offM = Math.abs(group.entry?.laid_off_by_m ?? 0);
    if (offM > plan.toleranceM(group)) {
      yield finding('unsafe', 'outside-tolerance', group.atM, `Group ${groupName(group)} lies ${metres(offM)} from its planned place, beyond its tolerance`, 'Correct at_m, or raise tolerance_m');
    }
    if (before && group.atM - lastBaliseM(before) < BALISE_SPACING_M) {
      yield finding('unsafe', 'groups-overlap', group.atM, `The balises of groups ${groupName(before)} and ${groupName(group)} lie among each other`, `Leave ${metres(BALISE_SPACING_M)} between them`);
    }
  }
}

/** Half the width of the window in which a linked group is accepted, after the one before it. */
function halfWindowM(plan: Plan, before: Group | undefined, group: Group): number {
  return plan.toleranceM(group) + (before ? plan.toleranceM(before) + (group.atM - before.atM) * ODOMETRY_DOUBT : 0);
}

function* linking(plan: Plan): Generator<Finding> {
  const linked = plan.groups.filter((group) => plan.isLinked(group));
  for (const [index, group] of linked.entries()) {
    const before = linked[index - 1];
    if (!before || plan.equipmentAt((before.atM + group.atM) / 2) !== 'continuous') continue;
    const apartM = group.atM - before.atM;
    if (apartM > LONGEST_LINK_M) {
      yield finding('warning', 'linking-gap', before.atM, `The next linked group is ${metres(apartM)} away, so the confidence interval grows to ±${metres(halfWindowM(plan, before, group))} (ZBMS 8.10)`,
        `Add linked groups at most ${metres(LONGEST_LINK_M)} apart`);
    }
    if (halfWindowM(plan, linked[index - 2], before) + halfWindowM(plan, before, group) > apartM) {
      yield finding('warning', 'windows-overlap', group.atM, `The expectation windows of groups ${groupName(before)} and ${groupName(group)} overlap (ZBMS 18.5.3)`, 'Move them apart, or lower their tolerances');
    }
  }
}

function* signalGroups(plan: Plan, route: Route): Generator<Finding> {
  for (const routeSignal of route.signals) {
    const { name, at_m: atM } = routeSignal.signal;
    const equipment = plan.equipmentAt(atM);
    const group = plan.passingAtSignal(routeSignal)?.group;
    if (!group && equipment !== 'magnets') {
      yield finding('unsafe', 'signal-unequipped', atM, `Nothing at signal ${name} stops a train that passes it (ZBMS 7.7)`, 'Put a balise group or magnets at the signal');
    }
    const reaction = group?.entry?.reaction ?? plan.line.linking.reaction;
    if (group && equipment === 'continuous' && (!plan.isLinked(group) || reaction === 'none')) {
      yield finding('warning', 'linking-gap', atM, `A train is not stopped if the group at signal ${name} is missing (ZBMS 18.5.2)`, 'Link it, with the emergency brake as the reaction');
    }
  }
}

export function checkGroups(plan: Plan): Finding[] {
  return [...identities(plan), ...places(plan), ...linking(plan), ...Object.values(plan.routes).flatMap((route) => [...signalGroups(plan, route)])];
}

export function checkTelegramsFit(plan: Plan): Finding[] {
  return plan.groups.flatMap((group) => {
    try {
      for (const { aspectOf } of aspectCases(plan, group)) new Leu(plan, aspectOf).groupTelegrams(group);
      return [];
    } catch (error) {
      if (!(error instanceof DoesNotFit)) throw error;
      return [finding('unsafe', 'telegram-too-long', group.atM, `The data of group ${groupName(group)} do not fit its ${group.count} telegram${group.count > 1 ? 's' : ''}`,
        'Give it more balises, or move some of its data to a further group')];
    }
  });
}
