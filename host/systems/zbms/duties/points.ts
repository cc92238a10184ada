// What a balise group or a combination of magnets orders on the spot: stop, a warning, a speed check.
import { Key, Mode, Sound } from '../../../generated/frames.js';
import type { Duty, Watcher } from '../../../judge/duty.js';
import { trueMs } from '../../../judge/limit-guard.js';
import type { GroupPassage } from '../../../judge/passages.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Witness } from '../../../judge/witness.js';
import type { Told } from './told/index.js';
import type { MagnetPoint } from './told/magnets.js';
import { ASPECT, readingOf } from './told/reading.js';
import { TRAIN_MODES } from './told/terms.js';

function onMagnets({ magnets }: Told, meanings: string[], act: (point: MagnetPoint) => void): void {
  magnets.listeners.push((point) => {
    if (point.isBinding && point.isForwards && meanings.includes(point.meaning)) act(point);
  });
}

/** A stop counts wherever its group lies. */
const isAtStop = (witness: Witness, passage: GroupPassage): boolean =>
  passage.isRead && passage.isForwards && readingOf(witness, passage).isStop;

export const trip: Duty<Told> = {
  name: 'trip',
  clause: '7.7, 8.1, 8.2, 13.2',
  owes: 'The group of a signal that is at stop or dark applies the emergency brake at once.',
  modes: TRAIN_MODES,
  watch: (witness, verdict) => ({
    onGroup(passage) {
      if (isAtStop(witness, passage)) verdict.demand({ failure: 'no emergency brake at a group that says stop' });
    },
  }),
};

export const magnetTrip: Duty<Told> = {
  name: 'magnet-trip',
  clause: '7.7, 8.1, 13.5, 18.2',
  owes: 'Wherever the unit can know of point supervision, stop magnets and unknown ones apply the emergency brake.',
  modes: [Mode.SR, Mode.UN],
  watch(_, verdict, told) {
    onMagnets(told, ['stop', 'unknown'], ({ meaning }) =>
      verdict.demand({ failure: `no emergency brake at ${meaning} magnets` }));
    return undefined;
  },
};

/** Gives a function to call at each warning, with the time from which a key counts as its acknowledgement. */
export function awaitAcknowledgement(
  witness: Witness, verdict: Verdict,
): Watcher & { warn(what: string, sinceS?: number): void } {
  const { world } = witness;
  let pressedS = -Infinity;
  return {
    onKeys(pressed) {
      if (pressed & (Key.Acknowledge | Key.Enter)) pressedS = world.timeS;
    },
    warn(what, sinceS = world.timeS) {
      const dueS = world.timeS + world.consist.vehicle.zbms.acknowledge_s;
      const lapses = (): boolean => pressedS >= sinceS;
      const isMet = (): boolean => witness.isBraking || (world.output.sounds & Sound.Buzzer) !== 0;
      verdict.demand({ failure: `no sound for ${what}`, isMet, lapses });
      const failure = `no emergency brake although ${what} was not acknowledged`;
      verdict.demand({ failure, isDue: () => world.timeS > dueS, lapses });
    },
  };
}

export const acknowledgement: Duty<Told> = {
  name: 'acknowledgement',
  clause: '8.1, 8.9, 14.2, 17.3',
  owes: 'The warning of a signal or a work site sounds, and brakes unless the driver acknowledges it in time.',
  modes: TRAIN_MODES,
  watch(witness, verdict, told) {
    const { onKeys, warn } = awaitAcknowledgement(witness, verdict);
    onMagnets(told, ['warning', 'restriction-warning'], ({ beganS }) => warn('a warning by magnets', beganS));
    return {
      onKeys,
      onGroup(passage) {
        const reading = readingOf(witness, passage);
        // Under continuous supervision a curve takes the place of a signal's warning.
        const warnsOfSignal = reading.number('M_ASPECT') === ASPECT.warning && witness.mode === Mode.UN;
        const warns = warnsOfSignal || reading.number('Q_TSRWARNING') === 1;
        if (warns && reading.isBinding && passage.isForwards) warn('the warning of a group');
      },
    };
  },
};

export const speedCheck: Duty<Told> = {
  name: 'speed-check',
  clause: '8.8, 18.5.7, 18.5.8',
  owes: 'A train that is too fast at a speed check, by magnets or by balises, gets the emergency brake.',
  modes: TRAIN_MODES,
  watch(witness, verdict, told) {
    const { exemptions, world: { train } } = witness;
    const check = (kmh: number, firstMs = Infinity): void => verdict.demand({
      failure: `no emergency brake at a speed check of ${kmh} km/h`,
      lapses: () => Math.min(firstMs, train.speedMs) <= trueMs(kmh) || exemptions.forCeiling !== undefined,
    });
    onMagnets(told, ['speed-check'], ({ kmh = Infinity, speedMs }) => check(kmh, speedMs));
    return {
      onGroup(passage) {
        const reading = readingOf(witness, passage);
        if (reading.isBinding && passage.isForwards && reading.number('Q_SPEEDCHECK')) check(reading.kmh('V_CHECK'));
      },
    };
  },
};

export const stopIfShunting: Duty<Told> = {
  name: 'stop-if-shunting',
  clause: '6.2.6, 9.1.5, 18.9',
  owes: 'A group that bars shunting in the direction of the movement applies the emergency brake.',
  modes: [Mode.SH],
  watch: (witness, verdict) => ({
    onGroup(passage) {
      if (!passage.isRead || readingOf(witness, passage).number('Q_STOPSHUNTING') !== 1) return;
      verdict.demand({ failure: 'no emergency brake at a group that bars shunting' });
    },
  }),
};

export const passingRecorded: Duty<Told> = {
  name: 'passing-recorded',
  clause: '18.10',
  owes: 'The passing of a signal that is at stop or dark is recorded.',
  modes: [Mode.SH],
  watch(witness, verdict) {
    let recordedS = -Infinity;
    return {
      onUnitEvent({ reason }) {
        if (reason === 'signal-passed-at-stop' || reason === 'events-dropped') recordedS = witness.world.timeS;
      },
      onGroup(passage) {
        if (!isAtStop(witness, passage)) return;
        const isMet = (): boolean => recordedS >= passage.beganS || witness.isBraking;
        verdict.demand({ failure: 'a signal was passed at stop without a record', isMet });
      },
    };
  },
};
