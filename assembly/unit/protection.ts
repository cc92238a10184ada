// What every system does alike when it cannot apply its rules: isolation and the system fault. `Unit` has the members
// `applyRules()` and `settleMode()`.
import { EventKind, Reason } from '../generated/events';
import { Contact, Juridical, Lamp, Mode, Output, Sound } from '../generated/frames';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { isClosed } from '../io/input';
import { output } from '../io/output';
import { odometer } from '../odometry/odometer';
import { position } from '../odometry/position';
import { Shared, modes } from './mode-machine';
import { failSystem } from './system-fault';

/** ZBMS 9.1.4: the brake outputs are out of action, and so is all else until a restart. */
function isolate<Unit>(unit: Unit): void {
  modes.raise(Shared.Isolation, Reason.Isolation);
  unit.settleMode();
  output.mode = modes.current;
  output.outputs = Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed;
  output.juridical = Juridical.Isolation;
}

/** Locates the train, and applies the unit's rules unless it is isolated or cannot go on. */
export function protect<Unit>(unit: Unit): void {
  odometer.update();
  position.update();
  if (isClosed(Contact.Isolation)) isolate<Unit>(unit);
  else if (modes.current == Mode.IS) failSystem(Reason.RestartNeeded);
  else if (odometer.isLost) failSystem(Reason.OdometryLost);
  else unit.applyRules();
  position.writeOutputs();
}

/** ZBMS 18.16.4. Returns false if the unit is isolated, and so shows nothing. */
export function showFailure<Unit>(unit: Unit, reason: i32, isInputIntact: bool): bool {
  if (isInputIntact && isClosed(Contact.Isolation)) {
    isolate<Unit>(unit);
    return false;
  }
  if (modes.current != Mode.SF) {
    modes.raise(Shared.SystemFault, reason);
    unit.settleMode();
    record(EventKind.EmergencyBrake, reason);
  }
  output.mode = modes.current;
  output.juridical = Juridical.EmergencyBrake;
  output.sounds = Sound.Buzzer;
  output.lamps = Lamp.EmergencyBrake | (clock.isFlashOn ? Lamp.Fault : 0);
  return true;
}
