// A unit of any system with the cab radio beside it, in the form that `runCycle` takes.
import { CONFIGURATION_HEADER_BYTES, ConfigurationHeader, Section } from '../generated/configuration';
import { Cab, Status, System } from '../generated/frames';
import { RADIO_SETTINGS_BYTES, RadioSettings } from '../generated/radio';
import { loadSection } from '../io/configuration';
import { input } from '../io/input';
import { zero } from '../io/memory';
import { findMessage } from '../io/messages';
import { output } from '../io/output';
import { UNLIMITED_MM_S } from '../supervision/kinematics';
import { stretches } from '../supervision/stretches';
import { train } from '../supervision/train';
import { occupiedCab } from '../unit/cabs';
import { AtCommand, command } from './at-command';
import { AtLine, line } from './at-line';
import { Breaches, breaches } from './breaches';
import { CallLists, callLists } from './call-lists';
import { calls } from './calls';
import { ClosingCause, closingCause } from './closing-cause';
import { Coverage, coverage } from './coverage';
import { commandModem, listenToModem } from './dialogue';
import { forgetDisplay, showRadio } from './display';
import { emergency } from './emergency';
import { enforcement, radioLimit } from './enforcement';
import { forgetKeptState, restoreKeptState, storeKeptState } from './kept-state';
import { entry, readKeypad } from './keypad';
import { Modem, modem } from './modem';
import { Orders, orders } from './orders';
import { registrar } from './registrar';
import { Service, ownNumber, service } from './service';
import { settings } from './settings';
import { Talk, talk } from './talk';

let isFitted = false;
/** The last frame that the radio read, so that it does not read it again when that step ends in a system fault. */
let steppedSequence: u32 = 0;

function forgetRadio(): void {
  isFitted = false;
  steppedSequence = input.sequence - 1;
  zero<AtLine>(line);
  zero<AtCommand>(command);
  zero<Modem>(modem);
  zero<Coverage>(coverage);
  zero<ClosingCause>(closingCause);
  zero<Breaches>(breaches);
  zero<Service>(service);
  zero<CallLists>(callLists);
  zero<Talk>(talk);
  zero<Orders>(orders);
  ownNumber.clear();
  entry.clear();
  registrar.forget();
  calls.forget();
  enforcement.forget();
  forgetKeptState();
  forgetDisplay();
  // The curve reads these even in a mode in which the unit has not set them yet.
  train.lengthMm = 0;
  stretches.clear();
}

/** False if the section is there but unusable. */
function powerOnRadio(configuration: ConfigurationHeader): bool {
  const start = changetype<usize>(configuration);
  const end = start + <usize>configuration.lengthBytes;
  if (findMessage(Section.Radio, start + CONFIGURATION_HEADER_BYTES, end) == null) return true;
  isFitted = loadSection<RadioSettings>(configuration, Section.Radio, settings, RADIO_SETTINGS_BYTES);
  if (isFitted) restoreKeptState();
  return isFitted;
}

function stepRadio(trainNumber: i32): void {
  steppedSequence = input.sequence;
  const cab = occupiedCab();
  const isAtRest = (output.status & Status.Standstill) != 0;
  service.follow(trainNumber, cab != Cab.None, isAtRest);
  listenToModem(cab != Cab.None);
  if (!isAtRest) orders.abandon();
  readKeypad(cab, isAtRest);
  if (isAtRest) emergency.noteStandstill();
  storeKeptState();
  commandModem();
  showRadio();
}

/** The lower of the radio's curve and the unit's, each -1 where it supervises nothing. */
export function lowerCurveMmS(curve: i32, unitMmS: i32): i32 {
  const radioMmS = radioLimit.of(curve);
  if (!isFitted || radioMmS >= UNLIMITED_MM_S) return unitMmS;
  return unitMmS < 0 ? radioMmS : min(radioMmS, unitMmS);
}

/** Has no fields: it is the unit's own record under another type, which adds the radio to each method. */
@unmanaged
export class WithRadio<Unit> {
  static around<Unit>(unit: Unit): WithRadio<Unit> {
    return changetype<WithRadio<Unit>>(unit);
  }

  private get unit(): Unit {
    return changetype<Unit>(this);
  }

  get system(): System {
    return this.unit.system;
  }

  forget(): void {
    forgetRadio();
    this.unit.forget();
  }

  powerOn(configuration: ConfigurationHeader): bool {
    return powerOnRadio(configuration) && this.unit.powerOn(configuration);
  }

  /** A unit that knows the train's number has a member `trainNumber`, which is 0 outside a service. */
  step(): void {
    const unit = this.unit;
    unit.step();
    if (!isFitted) return;
    stepRadio(isDefined(unit.trainNumber) ? unit.trainNumber : 0);
    enforcement.step();
  }

  showSystemFault(reason: i32, isInputIntact: bool): void {
    this.unit.showSystemFault(reason, isInputIntact);
    if (!isFitted || !isInputIntact || input.sequence == steppedSequence) return;
    stepRadio(0);
    enforcement.step();
  }
}
