// What each scenario event does to the train, the cab and the unit. Faults of balises are the trackside's to handle.
import { Random } from '../base/random.js';
import { Cab, Contact, KEY_WORDS } from '../generated/frames.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import { setFailureSwitches } from './crew.js';
import { Driver } from './driver/driver.js';
import { Script } from './script.js';
import { UnitHarness } from './unit.js';
import { World } from './world.js';

const POWER_LOSS_S = 2;
/** Keeps the wheels' random numbers apart from all others of the run. */
const WET_RAIL_STREAM = 0x57e7;
const CABS = { a: Cab.A, b: Cab.B, none: Cab.None };
const KEYS = new Map(Object.entries(KEY_WORDS).map(([bit, word]) => [word, Number(bit)]));
const keysOf = (words: string | string[]): number[] => [words].flat().map((word) => KEYS.get(word) ?? 0);

export interface Tampering {
  hasServiceBrakeFailed: boolean;
  jitterShare: number;
  isNextCycleLate: boolean;
}

/** The parts of a simulation that events act on. */
interface Stage {
  readonly world: World;
  readonly unit: UnitHarness;
  readonly driver: Driver;
  readonly script: Script;
  readonly tampering: Tampering;
  switchPower(isOn: boolean): void;
}

function injectFault(simulation: Stage, event: ScenarioEvent): void {
  const { world, unit, tampering, script } = simulation;
  const { fault, percent = 0, bits = 0, rise_s: riseS, recovery_s: recoveryS } = event;
  const sensor = event.sensor === undefined ? undefined : event.sensor === 1 ? 0 : 1;
  const untilS = world.timeS + (event.for_s ?? Infinity);
  const endLater = (): void => {
    const end = { fault, percent: 0, sensor: event.sensor, recovery_s: recoveryS };
    if (percent !== 0 && untilS < Infinity) script.schedule(untilS, end);
  };
  switch (fault) {
    case 'service-brake-fails': tampering.hasServiceBrakeFailed = true; break;
    case 'emergency-brake-weak': world.train.emergencyShare = 1 - Math.abs(percent) / 100; break;
    case 'wheel-diameter-error': unit.wheels.setDiameterError(percent, sensor); break;
    case 'slip':
    case 'slide':
      unit.wheels.setSlip((fault === 'slip' ? 1 : -1) * Math.abs(percent), sensor, percent === 0 ? recoveryS : riseS);
      endLater();
      break;
    case 'wet-rail': {
      const random = new Random(world.scenario.seed, WET_RAIL_STREAM + (event.sensor ?? 0));
      unit.wheels.setSlideProtection({ percent: Math.abs(percent), riseS, recoveryS, random }, sensor);
      endLater();
      break;
    }
    case 'sensor-dead': unit.wheels.kill(sensor ?? 0); break;
    case 'bit-errors': world.faults.bitErrors = { bits, untilS }; break;
    case 'bit-slips': world.faults.bitSlips = { bits, untilS }; break;
    case 'loop-drop-out': world.faults.loopSilentUntilS = untilS; break;
    case 'cycle-jitter': tampering.jitterShare = Math.min(Math.abs(percent), 99) / 100; break;
    case 'late-cycle': tampering.isNextCycleLate = true; break;
    case 'corrupt-frame': unit.corruptsNextFrame = true; break;
    case 'lost-frame': unit.sequence++; break;
    case 'both-cab-contacts': world.cabs.set(Contact.CabA | Contact.CabB, true); break;
    case 'power-loss':
      simulation.switchPower(false);
      script.schedule(world.timeS + (event.for_s ?? POWER_LOSS_S), { power: 'on' });
      break;
    default:
  }
}

export function act(simulation: Stage, event: ScenarioEvent): void {
  const { world, driver } = simulation;
  const { cabs, train } = world;
  if (event.driver !== undefined) driver.become(event.driver);
  if (event.lever !== undefined) driver.fixedLever = event.lever;
  if (event.reverser !== undefined) train.reverser = event.reverser === 'forward' ? 1 : -1;
  // Before the aspect, since a signal at stop frees the points beyond it.
  if (event.route !== undefined) {
    world.signalBox.ask(event.route);
    world.workPoints(true);
  }
  if (event.signal !== undefined && event.aspect !== undefined) world.setAspect(event.signal, event.aspect);
  if (event.cab !== undefined) {
    cabs.occupy(CABS[event.cab]);
    if (event.cab !== 'none') train.facing = event.cab === 'a' ? 1 : -1;
  }
  if (event.press !== undefined) cabs.press(...keysOf(event.press));
  if (event.press_in_other_cab !== undefined) cabs.pressInOtherCab(...keysOf(event.press_in_other_cab));
  if (event.hold !== undefined) cabs.hold(event.hold.reduce((bits, word) => bits | (KEYS.get(word) ?? 0), 0));
  if (event.isolation !== undefined) cabs.set(Contact.Isolation, event.isolation);
  if (event.non_leading !== undefined) cabs.set(Contact.NonLeading, event.non_leading);
  if (world.consist.vehicle.train_line) cabs.otherCabLeads = event.other_cab_leads ?? cabs.otherCabLeads;
  if (event.restriction !== undefined) world.setInForce(event.restriction, event.in_force === true);
  setFailureSwitches(cabs, event);
  if (event.regime !== undefined) cabs.set(Contact.RackRegime, event.regime === 'rack');
  if (event.power !== undefined) simulation.switchPower(event.power === 'on');
  injectFault(simulation, event);
}
