// What the unit owes by its mode and the driver's keys alone: mode speeds, forbidden movements, reset and test.
import { Contact, Key, Mode, Output, Status } from '../../../generated/frames.js';
import { movementDuty } from '../../../judge/duties/movement.js';
import type { Duty } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { Told } from './told/index.js';
import { LEADING_MODES, SURE_REST_S, TRAIN_MODES, WORKING_MODES, inEitherRegime } from './told/terms.js';

export const reducedSpeed: Duty<Told> = {
  name: 'reduced-speed',
  clause: '6.2.5, 18.3.2, 18.10',
  owes: 'The reduced speed is supervised, except from an exit or block signal passed in SH up to the next signal.',
  modes: [Mode.SR],
  watch(witness, verdict, { freedom }) {
    const { vehicle } = witness.world.consist;
    const { reduced_kmh: reducedKmh, after_shunting_kmh: afterShuntingKmh } = vehicle.zbms;
    const guard = new LimitGuard(witness, verdict, 'SR');
    let kmh = reducedKmh;
    let limit = inEitherRegime(vehicle, kmh);
    const hold = (newKmh: number): void => void ([kmh, limit] = [newKmh, inEitherRegime(vehicle, newKmh)]);
    // After a trip, or on a loop, the speed after shunting may give way to the reduced one.
    const relax = (): void => hold(Math.max(kmh, reducedKmh));
    return {
      onMode: (_, before) => hold(before === Mode.SH ? afterShuntingKmh : reducedKmh),
      onBrake: relax,
      onLoop: relax,
      check: () => void (freedom.mayHold || guard.check(limit)),
    };
  },
};

export const shuntingSpeed: Duty<Told> = {
  name: 'shunting-speed',
  clause: '9.1.5, 18.9',
  owes: 'The shunting speed for stations is supervised, or that for the open line once the driver has chosen it.',
  modes: [Mode.SH],
  watch(witness, verdict) {
    const { vehicle } = witness.world.consist;
    const { station_kmh: stationKmh, line_kmh: lineKmh } = vehicle.zbms.shunting;
    const station = inEitherRegime(vehicle, stationKmh);
    const either = inEitherRegime(vehicle, Math.max(stationKmh, lineKmh));
    const guard = new LimitGuard(witness, verdict, 'SH');
    let limit = station;
    return {
      onOwed: () => void (limit = station),
      onKeys(pressed) {
        if (pressed & Key.Up) limit = either;
        else if (witness.keys === Key.Down) limit = station;
      },
      check: () => guard.check(limit),
    };
  },
};

export const rollBack = movementDuty({
  name: 'roll-back',
  clause: '18.7',
  owes: 'A train that has moved backwards by `roll_back_m` gets the emergency brake.',
  modes: TRAIN_MODES,
  forbids: 'backwards',
  allowedM: ({ consist }) => consist.vehicle.zbms.roll_back_m,
});

export const standBy = movementDuty({
  name: 'stand-by',
  clause: '18.1.2',
  owes: 'A vehicle that has moved by `stand_by_m` in either direction gets the emergency brake.',
  modes: [Mode.SB],
  forbids: 'both',
  allowedM: ({ consist }) => consist.vehicle.zbms.stand_by_m,
});

export const runaway = movementDuty({
  name: 'runaway',
  clause: '9.1.2',
  owes: 'If a train line says that no cab leads, a vehicle that has moved by `stand_by_m` gets the emergency brake.',
  modes: [Mode.SL],
  forbids: 'both',
  allowedM: ({ consist: { vehicle }, cabs }) =>
    (vehicle.train_line && !cabs.isLed ? vehicle.zbms.stand_by_m : Infinity),
});

export const tractionCut: Duty = {
  name: 'traction-cut',
  clause: '18.1.2',
  owes: 'Stand-by allows no traction.',
  modes: [Mode.SB],
  watch(witness, verdict) {
    const isOverdue = verdict.patience();
    return {
      check() {
        if (isOverdue((witness.outputs & Output.TractionAllowed) !== 0)) verdict.breach(() => 'traction in stand-by');
      },
    };
  },
};

export const brakeReset: Duty = {
  name: 'brake-reset',
  clause: '18.11.3',
  owes: 'An emergency brake that the unit has applied ends only with Reset and then Enter.',
  modes: WORKING_MODES,
  watch(witness, verdict) {
    let awaited: number = 0;
    return {
      onUnitEvent({ event, reason }) {
        if (event === 'emergency-brake' && reason !== 'power-on' && LEADING_MODES.includes(witness.mode)) {
          awaited ||= Key.Reset;
        }
      },
      onKeys(pressed) {
        if (pressed & awaited) awaited = awaited === Key.Reset ? Key.Enter : 0;
      },
      onMode(mode) {
        if (!WORKING_MODES.includes(mode)) awaited = 0;
      },
      onBrake(isBraking) {
        if (isBraking || awaited === 0 || witness.world.cabs.isClosed(Contact.Isolation)) return;
        verdict.breach(() => 'the emergency brake ended without Reset and Enter');
      },
    };
  },
};

export const brakeTest: Duty = {
  name: 'brake-test',
  clause: '18.15',
  owes: 'At rest, the test key applies the emergency brake.',
  modes: [...LEADING_MODES, Mode.SB],
  watch: (witness, verdict) => ({
    onKeys() {
      const stands = witness.restS > SURE_REST_S && (witness.world.output.status & Status.Standstill) !== 0;
      if (witness.keys !== Key.Test || !stands) return;
      verdict.demand({ failure: 'no emergency brake at the test key' });
    },
  }),
};
