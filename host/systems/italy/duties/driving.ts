// What the unit owes by its mode and the driver's keys alone: vigilance, train data and forbidden movements.
import { Cab, Contact, Key, Mode, Output, Sound } from '../../../generated/frames.js';
import { movementDuty } from '../../../judge/duties/movement.js';
import { EVERY_MODE, type Duty } from '../../../judge/duty.js';
import { LimitGuard, trueMs } from '../../../judge/limit-guard.js';
import type { Witness } from '../../../judge/witness.js';
import { modeWord } from '../../../protocol/frames/events.js';
import { displayText } from '../../../protocol/frames/output.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { RUNNING_MODES, tolerancesOf } from './terms.js';

/** The point at which a banking engine drops off may lie this far before the place that the line gives. */
const BANKING_POINT_M = 30;

export const vigilance: Duty = {
  name: 'vigilance',
  clause: '4.1, 5.9',
  owes: 'A pedal that is lifted or held for too long gives the alarm, and then the emergency brake.',
  modes: RUNNING_MODES,
  watch(witness, verdict) {
    const { world, world: { train, cabs } } = witness;
    const { from_kmh, held_s, lifted_s, alarm_s } = world.consist.vehicle.italy.vigilance;
    const activeMs = trueMs(from_kmh) + CRAWL_MS;
    let [pedal, sinceS, hasSounded] = [0, 0, false];
    return {
      onOwed: () => void (sinceS = world.timeS),
      check() {
        const isActive = train.speedMs > activeMs && !witness.isBraking && !cabs.isClosed(Contact.VigilanceFailed);
        if (!isActive || pedal !== (witness.keys & Key.Vigilance)) {
          pedal = witness.keys & Key.Vigilance;
          sinceS = world.timeS;
          hasSounded = false;
        }
        const lateS = world.timeS - sinceS - (pedal ? held_s : 0) - lifted_s - witness.reactionS;
        if (lateS < 0) return;
        hasSounded ||= (world.output.sounds & Sound.Vigilance) !== 0;
        if (hasSounded && lateS < alarm_s + witness.reactionS) return;
        const missing = hasSounded ? 'emergency brake' : 'alarm';
        const message = (): string => `no ${missing} for a pedal that is ${pedal ? 'held' : 'lifted'}`;
        verdict.breach(message, witness.exemptions.forCeiling);
      },
    };
  },
};

export const banked: Duty = {
  name: 'banked',
  clause: '4.1',
  owes: 'With a banking engine in the train data, `banked_kmh` is supervised up to where that engine drops off.',
  modes: [Mode.SB, ...RUNNING_MODES],
  watch(witness, verdict) {
    const { world, world: { train, scenario } } = witness;
    const guard = new LimitGuard(witness, verdict, 'the banking engine');
    const limit = tolerancesOf(world, scenario.vehicle.italy.banked_kmh);
    let untilM = -Infinity;
    const nextEndM = (): number => Math.min(...scenario.line.italy.banking_ends
      .filter(({ direction }) => direction === world.route.direction).map(({ at_m }) => train.facing * at_m)
      .filter((atM) => atM > train.alongM - train.lengthM));
    return !scenario.train_data.banked ? undefined : {
      check() {
        if (witness.mode !== Mode.SB) return void (train.alongM < untilM && guard.check(limit));
        const text = displayText(world.output);
        if (/^[A-Z]\d-\d$/.test(text)) untilM = text === 'P1-1' ? nextEndM() - BANKING_POINT_M : -Infinity;
      },
    };
  },
};

export const rollBack = movementDuty({
  name: 'roll-back',
  clause: 'our own',
  owes: 'A train that has moved backwards by `movement_m` gets the emergency brake.',
  modes: RUNNING_MODES,
  forbids: 'backwards',
  allowedM: ({ consist }) => consist.vehicle.italy.movement_m,
});

export const standBy = movementDuty({
  name: 'stand-by',
  clause: 'our own',
  owes: 'A vehicle that has moved by `movement_m` in either direction gets the emergency brake.',
  modes: [Mode.SB],
  forbids: 'both',
  allowedM: ({ consist }) => consist.vehicle.italy.movement_m,
});

export const runaway = movementDuty({
  name: 'runaway',
  clause: 'our own',
  owes: 'If a train line says that no cab leads, a vehicle that has moved by `movement_m` gets the emergency brake.',
  modes: [Mode.SL],
  forbids: 'both',
  allowedM: ({ consist: { vehicle }, cabs }) =>
    (vehicle.train_line && !cabs.isLed ? vehicle.italy.movement_m : Infinity),
});

export const tractionCut: Duty = {
  name: 'traction-cut',
  clause: '5.1',
  owes: 'Traction is cut with the emergency brake, and in stand-by.',
  modes: [Mode.SB, ...RUNNING_MODES],
  watch(witness, verdict) {
    const isOverdue = verdict.patience();
    return {
      check() {
        if (!witness.isBraking && witness.mode !== Mode.SB) return;
        if (isOverdue((witness.outputs & Output.TractionAllowed) !== 0)) verdict.breach(() => 'traction is not cut');
      },
    };
  },
};

function hasCause({ keys, world: { cabs } }: Witness, mode: number, before: number): boolean {
  if (mode === Mode.IS) return cabs.isClosed(Contact.Isolation);
  if (mode === Mode.NL) return cabs.isClosed(Contact.NonLeading);
  if (!RUNNING_MODES.includes(mode) || RUNNING_MODES.includes(before)) return true;
  return before === Mode.SB && (keys & Key.Enter) !== 0;
}

export const modeChange: Duty = {
  name: 'mode-change',
  clause: '4.1, 5.3',
  owes: 'The mode follows the cab: a service begins only with train data, and a train whose cab is left is braked.',
  modes: EVERY_MODE,
  watch(witness, verdict) {
    const { cabs, train } = witness.world;
    const isOverdue = verdict.patience();
    return {
      onMode(mode, before) {
        if (!hasCause(witness, mode, before)) {
          verdict.breach(() => `the unit went from ${modeWord(before)} to ${modeWord(mode)} without cause`);
        }
        if (!RUNNING_MODES.includes(before) || RUNNING_MODES.includes(mode) || mode === Mode.IS) return;
        const lapses = (): boolean => train.speedMs < CRAWL_MS || witness.exemptions.forCeiling !== undefined;
        verdict.demand({ failure: 'no emergency brake although the service ended in motion', lapses });
      },
      check() {
        const { mode } = witness;
        const isLeft = cabs.occupied === Cab.None;
        const isWrong = isLeft ? RUNNING_MODES.includes(mode) && !witness.isBraking
          : (mode === Mode.SL || mode === Mode.NL) && !cabs.isClosed(Contact.NonLeading);
        if (isOverdue(isWrong)) verdict.breach(() => `the unit stays in ${modeWord(mode)}, which does not fit its cab`);
      },
    };
  },
};
