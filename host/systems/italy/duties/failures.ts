// Exclusion by order, and the two cases of annex 4.7 that no contact reports.
import { Circumstance } from '../../../generated/failed-protection.js';
import { Key, Mode } from '../../../generated/frames.js';
import type { Duty, Watcher } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Mark, Witness } from '../../../judge/witness.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { failureTolerances } from '../../shared/duties/failed-protection.js';
import { FallingLimit } from '../../shared/duties/falling-limit.js';
import { beginFall, hasRsc } from './rsc.js';
import { RUNNING_MODES, isOnUnequippedTrack, tolerancesOf } from './terms.js';
import type { Told, ToldOfFailures } from './told.js';

const FOR_SIGNAL = ['signal-passed-at-stop', 'code-lost-at-stop', 'point-lost'];

export const exclusion: Duty<Told> = {
  name: 'exclusion',
  clause: '4.4, 5.6',
  owes: 'An exclusion begins only by its key at rest. One for a signal has the on-sight speed, and lapses ' +
    'after its distance.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { desk }) {
    const { world, world: { consist: { vehicle: { italy } } } } = witness;
    const guard = new LimitGuard(witness, verdict, 'the exclusion for one signal');
    const limit = tolerancesOf(world, italy.on_sight_kmh);
    const isOverdue = verdict.patience();
    let began: Mark | undefined;
    return {
      check() {
        const { exclusion: kind } = desk;
        if (!kind) return void (began = undefined);
        if (!began && (kind === 'uncaused' || (kind !== 'failure' && world.train.speedMs > CRAWL_MS))) {
          const message = (): string => 'the protection was excluded in motion or without its key';
          verdict.breach(message, witness.exemptions.forCeiling);
        }
        began ??= witness.mark();
        if (kind !== 'signal') return;
        guard.check(limit);
        if (!isOverdue(world.train.facing * witness.sureRunM(began) > italy.signal_exclusion_m)) return;
        verdict.breach(() => `the exclusion for one signal lasts beyond ${italy.signal_exclusion_m} m`);
      },
    };
  },
};

export const neverTrapped: Duty<Told> = {
  name: 'never-trapped',
  clause: '4.1, 4.4, 5.6',
  owes: 'An excluded signal does not brake the train, and a driver who declares a line unequipped gets out of SR.',
  modes: RUNNING_MODES,
  watch: (witness, verdict, { desk, points }) => ({
    onUnitEvent({ event, reason }) {
      if (event !== 'emergency-brake' || desk.exclusion !== 'signal' || !FOR_SIGNAL.includes(reason)) return;
      verdict.breach(() => `the train was braked at an excluded signal (${reason})`);
    },
    onKeys(pressed) {
      const isFree = !points.expectsPoint && !points.isConfused && !witness.isBraking && isOnUnequippedTrack(witness);
      if (pressed !== Key.Release || witness.modeBefore !== Mode.SR || !isFree) return;
      verdict.demand({ failure: 'the unit stays in SR on an unequipped line', isMet: () => witness.mode === Mode.UN });
    },
  }),
};

/** The track brings these about, so the driver has the time that a change of code gives him. */
function fallingGuard(witness: Witness, verdict: Verdict, what: string, limitKmh: () => number): Watcher {
  const guard = new LimitGuard(witness, verdict, what);
  const limit = new FallingLimit(witness);
  let heldKmh = Infinity;
  return {
    onOwed: () => void (heldKmh = Infinity),
    check() {
      const kmh = limitKmh();
      if (kmh !== heldKmh && kmh < Infinity) beginFall(witness, limit, kmh);
      heldKmh = kmh;
      if (kmh < Infinity) guard.check(failureTolerances(witness, limit.kmh));
    },
  };
}

export const noMorePoints: Duty<ToldOfFailures> = {
  name: 'no-more-points',
  clause: '4.5, 4.7',
  owes: 'A unit that has lost every announced point allows no more than one whose protection has failed.',
  modes: RUNNING_MODES,
  watch: (witness, verdict, { points, circumstances }) =>
    fallingGuard(witness, verdict, 'the table for failed protection', () =>
      (points.isDeaf ? circumstances.rulingWith(Circumstance.Unprotected).kmh : Infinity)),
};

export const rscActive: Duty<ToldOfFailures> = {
  name: 'rsc-active',
  clause: '4.7',
  owes: 'For a lone driver without SCMT, RSC counts only while it is switched on and receives a code.',
  modes: RUNNING_MODES,
  watch: (witness, verdict, { desk, points, circumstances }) =>
    (!hasRsc(witness) ? undefined : fallingGuard(witness, verdict, 'the row without RSC', () => {
      const isUnprotected = points.isDeaf || circumstances.holds(Circumstance.Unprotected);
      if (!isUnprotected || desk.hasCode || circumstances.holds(Circumstance.SecondPerson)) return Infinity;
      return circumstances.rulingWith(Circumstance.Unprotected | Circumstance.NoRsc).kmh;
    })),
};
