// What every product does around its own rules: check the frame, keep time, and fail safe.
import { ConfigurationHeader } from '../generated/configuration';
import { Reason } from '../generated/events';
import { InputFlag, NO_GROUP, Status } from '../generated/frames';
import { clock } from '../io/clock';
import { findConfiguration, loadVehicle } from '../io/configuration';
import { forgetEvents, stampEvents } from '../io/events';
import { input, isInputIntact, keys } from '../io/input';
import { beginOutput, endOutput, output } from '../io/output';
import { odometer } from '../odometry/odometer';
import { failedProtection } from '../supervision/failed-protection';
import { modes } from './mode-machine';
import { failSystem, forgetSystemFault, systemFault } from './system-fault';

let isConfigured = false;

function powerOn<Unit>(unit: Unit): void {
  forgetSystemFault();
  modes.powerOff();
  clock.powerOn();
  keys.powerOn();
  forgetEvents();
  unit.forget();
  const configuration: ConfigurationHeader | null = findConfiguration();
  isConfigured = configuration != null && loadVehicle(configuration) && failedProtection.powerOn(configuration) &&
    unit.powerOn(configuration);
  if (!isConfigured) failSystem(Reason.ConfigurationInvalid);
}

/** The recorder reads these two fields in every cycle, and must not date the fault by a corrupt frame. */
function refuseFrame(): void {
  input.flags = 0;
  input.clockS = clock.calendarS;
  failSystem(Reason.FrameCorrupt);
}

function checkTiming(): void {
  const fault = clock.advance();
  if (!isConfigured) failSystem(Reason.ConfigurationInvalid);
  else if (fault != Reason.None) failSystem(fault);
}

/** A failed unit goes on measuring, so that it can record how fast the train runs once it is isolated. */
function measureSpeed(): void {
  odometer.update();
  output.speedMmS = odometer.speedMmS;
  if (odometer.isStandstill) output.status |= Status.Standstill;
}

/**
 * One step. Returns the length of the output frame. `unit` is a record with these members:
 *
 * - `system`: the `System` that it runs.
 * - `forget()`: drops all state.
 * - `powerOn(configuration): bool`: loads its settings; false if they are unusable.
 * - `step()`: updates the odometer, in isolation too, applies its rules and fills in the output frame.
 * - `showSystemFault(reason, isInputIntact)`: sets mode and display in a system fault. The outputs are zero by then.
 */
export function runCycle<Unit>(unit: Unit): i32 {
  beginOutput();
  output.sequence = input.sequence;
  output.referenceGroup = NO_GROUP;
  const isIntact = isInputIntact();
  if (!isIntact) refuseFrame();
  else if (input.flags & InputFlag.PowerOn) powerOn<Unit>(unit);
  else checkTiming();

  if (isIntact && isConfigured) {
    if (systemFault == Reason.None) unit.step();
    else measureSpeed();
    failedProtection.update();
  }
  // The step itself may have found a fault.
  if (systemFault != Reason.None) {
    output.outputs = 0;
    unit.showSystemFault(systemFault, isIntact);
  }
  output.system = unit.system;
  stampEvents();
  return endOutput();
}
