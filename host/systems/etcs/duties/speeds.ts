// The speeds of the modes, and the limits of the track description.
import { Mode } from '../../../generated/frames.js';
import { IDLE, type Duty, type DutyText } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import { ToldLimitGuard, type ToldLimit } from '../../shared/duties/told-limits.js';
import { DISPLAY_S } from './told/desk.js';
import type { Told } from './told/index.js';
import { AUTHORITY_MODES, TRAIN_MODES, withMargins } from './told/terms.js';

function modeKmh({ national: { values }, areas, desk }: Told, mode: number): number {
  const offeredKmh = areas.offeredKmh.get(mode);
  switch (mode) {
    case Mode.SR: return desk.staffKmh ?? values.staffKmh;
    case Mode.UN: return values.unfittedKmh;
    case Mode.SH: return Math.max(values.shuntingKmh, offeredKmh ?? 0);
    case Mode.RV: return areas.reversing?.kmh ?? 0;
    default: return offeredKmh ?? Infinity;
  }
}

export const modeSpeed: Duty<Told> = {
  name: 'mode-speed',
  clause: '3.11.7, 3.11.10, 4.4',
  owes: 'The speed of the mode and that of override are supervised, by the national values that the unit was ' +
    'last sent.',
  modes: [Mode.SR, Mode.UN, Mode.SH, Mode.OS, Mode.LS, Mode.RV],
  watch(witness, verdict, told) {
    const guard = new LimitGuard(witness, verdict, 'the mode');
    const hasLasted = verdict.patience();
    let [heldKmh, limit] = [Infinity, withMargins(Infinity)];
    return {
      check() {
        // The display may still show an override that has just ended.
        const overrideKmh = told.desk.showsOverride ? told.national.values.overrideKmh : Infinity;
        const isAbove = hasLasted(witness.world.train.speedMs * 3.6 > withMargins(overrideKmh).brakeKmh, DISPLAY_S);
        const kmh = Math.min(modeKmh(told, witness.mode), isAbove ? overrideKmh : Infinity);
        if (kmh !== heldKmh) [heldKmh, limit] = [kmh, withMargins(kmh)];
        guard.check(limit);
      },
    };
  },
};

function limitDuty(text: DutyText, what: string, ...lists: ((told: Told) => readonly ToldLimit[])[]): Duty<Told> {
  return {
    ...text,
    watch(witness, verdict, told) {
      const guards = lists.map((list) => ({ list, guard: new ToldLimitGuard(witness, verdict, what, withMargins) }));
      return {
        check() {
          for (const { list, guard } of guards) guard.check(list(told));
          return lists.every((list) => list(told).length === 0) ? IDLE : undefined;
        },
      };
    },
  };
}

export const speedProfile = limitDuty({
  name: 'speed-profile',
  clause: '3.11.3, 3.11.4, 3.11.6, 3.12.4',
  owes: "The speeds for the train's category and axle load, of the last signal and of each mode area are supervised.",
  modes: AUTHORITY_MODES,
}, 'the track description', ({ description }) => description.held.speeds,
({ description }) => description.held.axleLoads, ({ description }) => description.held.signal,
({ areas }) => areas.modes);

export const temporaryRestriction = limitDuty({
  name: 'temporary-restriction',
  clause: '3.11.5, 4.10',
  owes: 'A packet 65 holds until it is left or revoked, also without an authority and after a trip.',
  modes: TRAIN_MODES,
}, 'a temporary restriction', ({ description }) => description.temporary);

export const brakingDistance = limitDuty({
  name: 'braking-distance',
  clause: '3.11.11',
  owes: 'Where packet 52 gives a permitted braking distance, the train is held to a speed from which it ' +
    'stops within it.',
  modes: AUTHORITY_MODES,
}, 'the permitted braking distance', ({ description }) => description.held.braking);
