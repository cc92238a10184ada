// The rules for failed protection, at their exact speeds and in the orders of events that a scenario seldom has.
import { CONFIGURATION_HEADER_BYTES, ConfigurationHeader, Section } from '../../../assembly/generated/configuration';
import {
  Circumstance, FAILURE_SETTINGS_BYTES, FailureReason, FailureSettings,
} from '../../../assembly/generated/failed-protection';
import { Contact, MESSAGE_HEADER_BYTES } from '../../../assembly/generated/frames';
import { input } from '../../../assembly/io/input';
import { Message } from '../../../assembly/io/messages';
import { odometer } from '../../../assembly/odometry/odometer';
import { failedProtection, failureLimit } from '../../../assembly/supervision/failed-protection';
import { expectAll, news, powerOn, speedsOf } from './bench';

const LENGTH_BYTES = CONFIGURATION_HEADER_BYTES + MESSAGE_HEADER_BYTES + FAILURE_SETTINGS_BYTES;
const CONFIGURATION = memory.data(LENGTH_BYTES, 4);
const FAILED = Contact.ProtectionFailed;

/** A reset if one is due; no start from the origin; 72 km/h with a second person; else 36 km/h to the station. */
function loadRules(): void {
  const section = changetype<Message>(CONFIGURATION + CONFIGURATION_HEADER_BYTES);
  section.type = Section.FailedProtection;
  section.lengthBytes = FAILURE_SETTINGS_BYTES;
  const table = changetype<FailureSettings>(section.payload);
  table.warningToleranceMmS = 100;
  table.emergencyToleranceMmS = 200;
  table.ruleCount = 4;
  const whens = [Circumstance.ResetDue, Circumstance.AtOrigin, Circumstance.SecondPerson, 0];
  for (let index = 0; index < 4; index++) table.rules(index).when = whens[index] | Circumstance.Unprotected;
  table.rules(2).speedMmS = 20_000;
  table.rules(3).speedMmS = 10_000;
  table.rules(3).toStation = 1;
  changetype<ConfigurationHeader>(CONFIGURATION).lengthBytes = LENGTH_BYTES;
  assert(failedProtection.powerOn(changetype<ConfigurationHeader>(CONFIGURATION)));
}

/** One cycle, and its events. A speed of -1 is a standstill. */
function cycle(contacts: i32, speedMmS: i32): i64[] {
  input.contacts = Contact.CabA | contacts;
  odometer.isStandstill = speedMmS < 0;
  odometer.speedMmS = max(speedMmS, 0);
  failedProtection.update();
  return news();
}

describe('running on with failed protection', () => {
  beforeEach(() => {
    powerOn();
    loadRules();
  });

  it('has its tolerances, and none for a train that may not leave', () => {
    expectAll(cycle(FAILED, -1).concat(speedsOf(failureLimit)), [
      FailureReason.RunningOn, 36, 10_000, 10_100, 10_200, 10_200,
    ]);
    expectAll(cycle(FAILED | Contact.AtOrigin, -1).concat(speedsOf(failureLimit)), [
      FailureReason.RunningOn, 0, 0, 0, 0, 0,
    ]);
  });

  it('has no limit where no row fits, and is recorded again after it was restored', () => {
    expectAll(cycle(Contact.RscFailed, -1), [FailureReason.RunningOn, -1]);
    expectAll(cycle(0, -1).concat(cycle(0, -1)), [FailureReason.ProtectionRestored, 0]);
    expectAll(cycle(Contact.RscFailed, -1), [FailureReason.RunningOn, -1]);
  });

  it('is one breach from above the limit to more than 1/64 below it, with its peak to the nearest km/h', () => {
    cycle(FAILED, 10_000);
    expectAll(cycle(FAILED, 10_001), [FailureReason.FailureLimitExceeded, 36]);
    expectAll(cycle(FAILED, 11_250).concat(cycle(FAILED, 10_001)).concat(cycle(FAILED, 10_000 - 156)), []);
    expectAll(cycle(FAILED, 9843).concat(cycle(FAILED, 9843)), [FailureReason.BreachEnded, 41]);
    cycle(FAILED, 11_249);
    expectAll(cycle(0, 11_249), [FailureReason.BreachEnded, 40, FailureReason.ProtectionRestored, 0]);
  });

  it('asks for a reset only of a train that has moved under protection, and before any other ban', () => {
    cycle(0, 0);
    expectAll(cycle(FAILED, -1), [FailureReason.RunningOn, 36]);
    cycle(0, 1);
    cycle(FAILED | Contact.AtOrigin, -1);
    expectAll(cycle(FAILED | Contact.AtOrigin, 0), []);
    expectAll(cycle(FAILED | Contact.AtOrigin, 1), [FailureReason.ResetOmitted, 0]);
    expectAll(cycle(FAILED, 500), []);
    cycle(FAILED, -1);
    expectAll(cycle(FAILED | Contact.InStation, 500).concat(cycle(FAILED, 500)), [FailureReason.ResetOmitted, 0]);
  });

  it('lets a train run into its origin, and forgets there and the station after a protected run', () => {
    expectAll(cycle(FAILED | Contact.AtOrigin | Contact.InStation, 500), [FailureReason.RunningOn, 36]);
    cycle(FAILED | Contact.AtOrigin, -1);
    expectAll(cycle(FAILED | Contact.AtOrigin, 500), [FailureReason.DepartureForbidden, 0]);
    cycle(0, -1);
    cycle(0, 500);
    expectAll(cycle(FAILED | Contact.AtOrigin, 500), [FailureReason.RunningOn, 36]);
  });

  it('ends the run at a stop in the station or beyond it, and keeps it ended', () => {
    cycle(FAILED | Contact.InStation, 500);
    expectAll(cycle(FAILED | Contact.InStation, -1), [FailureReason.RunningOn, 0]);
    expectAll(cycle(FAILED | Contact.InStation, 500), [FailureReason.BeyondStation, 0]);
    expectAll(cycle(FAILED | Contact.SecondPerson, 500), [FailureReason.RunningOn, 72]);
    expectAll(cycle(FAILED, 500), [FailureReason.RunningOn, 0, FailureReason.BeyondStation, 0]);
  });

  it('holds for a unit that is excluded by order', () => {
    failedProtection.isExcluded = true;
    expectAll(cycle(0, -1), [FailureReason.RunningOn, 36]);
  });

  it('does not apply to a vehicle that does not lead', () => {
    expectAll(cycle(FAILED | Contact.NonLeading, 500), []);
    input.contacts = FAILED;
    failedProtection.update();
    expectAll(news(), []);
  });
});
