// The crew's side of failed protection in the simulator: the switches that they set and the speed that they keep to.
import { Circumstance } from '../generated/failed-protection.js';
import { Contact } from '../generated/frames.js';
import { failureRules, type PackedRule, type FailureTable } from '../railway/failure-rules.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Cabs } from './cab.js';
import type { World } from './world.js';

const FAILED = { protection: Contact.ProtectionFailed, rsc: Contact.RscFailed, vigilance: Contact.VigilanceFailed };

/** Each circumstance with the contacts of which any one makes it hold. */
const CAUSES = [
  [Circumstance.Unprotected, Contact.ProtectionFailed | Contact.Isolation],
  [Circumstance.NoRsc, Contact.RscFailed | Contact.Isolation],
  [Circumstance.NoVigilance, Contact.VigilanceFailed | Contact.Isolation],
  [Circumstance.SecondPerson, Contact.SecondPerson],
  [Circumstance.DepotRun, Contact.DepotRun],
  [Circumstance.AtOrigin, Contact.AtOrigin],
] as const;

export function setFailureSwitches(cabs: Cabs, { failed, second_person, depot_run, station }: ScenarioEvent): void {
  if (failed) {
    cabs.set(Contact.ProtectionFailed | Contact.RscFailed | Contact.VigilanceFailed, false);
    for (const name of failed) cabs.set(FAILED[name], true);
  }
  if (second_person !== undefined) cabs.set(Contact.SecondPerson, second_person);
  if (depot_run !== undefined) cabs.set(Contact.DepotRun, depot_run);
  if (station !== undefined) {
    cabs.set(Contact.AtOrigin, station === 'origin');
    cabs.set(Contact.InStation, station !== 'none');
  }
}

export class RuleBook {
  private readonly rules: PackedRule[];

  constructor(private readonly world: World, table: FailureTable) {
    this.rules = failureRules(world.scenario.vehicle, table);
  }

  /** What a careful driver keeps to. A reset is the scenario's to order, with `power`. */
  limitKmh(isExcludedByOrder: boolean, lacksCode: boolean): number {
    const { cabs } = this.world;
    let holding = 0;
    for (const cause of CAUSES) if (cabs.isClosed(cause[1])) holding |= cause[0];
    if (isExcludedByOrder && !(holding & Circumstance.Unprotected)) {
      holding |= Circumstance.Unprotected | Circumstance.ByOrder;
    }
    // RFI annex 4.7: a lone driver without SCMT may count on RSC only while it is active.
    const isAloneUnprotected =
      (holding & (Circumstance.Unprotected | Circumstance.SecondPerson)) === Circumstance.Unprotected;
    if (lacksCode && isAloneUnprotected) holding |= Circumstance.NoRsc;
    if (!(holding & (Circumstance.Unprotected | Circumstance.NoRsc | Circumstance.NoVigilance))) return Infinity;
    const rule = this.rules.find(({ when, unless }) => (holding & (when | unless)) === when);
    return rule?.toStation && cabs.isClosed(Contact.InStation) ? 0 : (rule?.kmh ?? Infinity);
  }
}
