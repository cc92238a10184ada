// What the unit owes for what the points have told it, and for those that it has lost.
import { kmhToMs } from '../../../base/units.js';
import { Contact, Key, Lamp, Mode } from '../../../generated/frames.js';
import { IDLE, type Duty, type DutyText } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import { mostChangeMs2 } from '../../../railway/measuring.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { ToldLimitGuard, type ToldLimit } from '../../shared/duties/told-limits.js';
import type { Stop } from './message.js';
import { AT_SIGNAL_M } from './points.js';
import type { Sight } from './sight.js';
import { RUNNING_MODES, tolerancesOf } from './terms.js';
import type { Told } from './told.js';

const NO_LIMITS: readonly ToldLimit[] = [];

export const trip: Duty<Told> = {
  name: 'trip',
  clause: '4.1, 5.1',
  owes: 'The point of a signal at stop applies the emergency brake.',
  modes: RUNNING_MODES,
  watch: (_, verdict, { points }) => ({
    check() {
      if (points.read?.saysStop) verdict.demand({ failure: 'no emergency brake at a signal at stop' });
      return IDLE;
    },
  }),
};

export const lostPoint: Duty<Told> = {
  name: 'lost-point',
  clause: '4.5, 5.7',
  owes: 'A point that is missed, incomplete, foreign, faulty or out of place applies the brake, unless a ' +
    'code excuses it.',
  modes: RUNNING_MODES,
  watch: (_, verdict, { points }) => ({
    check() {
      const { loss } = points;
      if (loss && !loss.isExcused && !loss.wasBraked) {
        verdict.demand({ failure: 'no emergency brake for a lost point' });
      }
    },
  }),
};

export const rearm: Duty<Told> = {
  name: 'rearm',
  clause: '4.5, 5.3, 5.7',
  owes: 'Only the reset key ends the emergency brake, and after a trip or a lost point only at rest.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { points }) {
    const { train, cabs } = witness.world;
    let mustStop = false;
    let needsKey = false;
    return {
      onOwed: () => void (mustStop = needsKey = false),
      onBrake(isBraking) {
        const isOwed = verdict.wasOwed && RUNNING_MODES.includes(witness.mode) && !cabs.isClosed(Contact.Isolation);
        if (!isBraking && isOwed && needsKey && !(witness.keys & Key.Reset)) {
          verdict.breach(() => 'the emergency brake ended without the reset key');
        } else if (!isBraking && isOwed && mustStop) {
          const message = (): string => 'the emergency brake of a trip or a lost point ended in motion';
          verdict.breach(message, witness.exemptions.forCeiling);
        }
        needsKey = isBraking && isOwed;
      },
      check() {
        if (points.read?.saysStop || (points.loss?.isExcused === false && witness.isBraking)) mustStop = true;
        if (mustStop && train.speedMs < CRAWL_MS) mustStop = false;
      },
    };
  },
};

export const toldLimit: Duty<Told> = {
  name: 'told-limit',
  clause: '4.1, 5.1',
  owes: 'Each limit that a point has told holds at its true place, also after a lost point, a trip or a reopened cab.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { points }) {
    const guard = new ToldLimitGuard(witness, verdict, "a point's limit", (kmh) => tolerancesOf(witness.world, kmh));
    return { check: () => guard.check(points.limits) };
  },
};

export const toldStop: Duty<Told> = {
  name: 'told-stop',
  clause: '4.1, 5.1',
  owes: 'A stop that a point has told is reached at the release speed at most, and its danger point is not passed.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { points }) {
    const { world, exemptions } = witness;
    const guard = new ToldLimitGuard(witness, verdict, 'the release speed', (kmh) =>
      ({ brakeKmh: tolerancesOf(world, kmh).brakeKmh }));
    let [stop, limits]: [Stop | undefined, readonly ToldLimit[]] = [undefined, NO_LIMITS];
    let danger: { atM: number; toldS: number } | undefined;
    const approach = ({ atM, releaseKmh: kmh, toldS }: Stop): ToldLimit[] => {
      // The curve aims at the signal, so it is down to the release speed at least this far before it.
      const beforeM = kmhToMs(kmh) ** 2 / (2 * mostChangeMs2(world.consist.vehicle));
      return [{ fromM: atM - beforeM, toM: Infinity, kmh, includesLength: false, toldS }];
    };
    const findDanger = (): void => {
      const signal = world.route.signals.find(({ atM }) => Math.abs(atM - (stop?.atM ?? NaN)) < AT_SIGNAL_M);
      danger = stop && signal && { atM: signal.dangerPointM, toldS: stop.toldS };
    };
    const follow = (): void => {
      stop = points.stop;
      limits = stop ? approach(stop) : NO_LIMITS;
      // The danger point of a signal that has tripped the train counts for as long as that brake lasts.
      if (!points.read?.saysStop && points.loss?.isExcused !== false) findDanger();
    };
    return {
      onBrake: (isBraking) => void (isBraking || findDanger()),
      onOwed: () => void (danger = undefined),
      check() {
        if (points.stop !== stop) follow();
        if (stop) guard.check(limits);
        if (!danger || world.train.alongM <= danger.atM) return;
        const isLate = exemptions.hasBrakedSince(danger.toldS) ? 'late-signal' : undefined;
        danger = undefined;
        // In FS the duty `danger-point` has this.
        if (witness.mode === Mode.FS || !witness.isBraking) return;
        const exemption = exemptions.forPosition ?? exemptions.forBraking ?? isLate;
        verdict.breach(() => 'the train passed the danger point of a stop that the unit was told of', exemption);
      },
    };
  },
};

function onSightDuty(text: Omit<DutyText, 'modes'>, applies: (sight: Sight) => boolean): Duty<Told> {
  return {
    ...text,
    modes: RUNNING_MODES,
    watch(witness, verdict, { sight }) {
      const guard = new LimitGuard(witness, verdict, 'running on sight');
      const limit = tolerancesOf(witness.world, witness.world.consist.vehicle.italy.on_sight_kmh);
      return { check: () => void (sight.until && applies(sight) && guard.check(limit)) };
    },
  };
}

export const onSight = onSightDuty({
  name: 'on-sight',
  clause: '4.5, 5.7',
  owes: "The on-sight speed holds up to a service's first point, and after a trip or a loss up to the next " +
    'main signal.',
}, (sight) => !sight.isRemembered && !sight.hasExcusedLoss);

export const lossNeverGrants = onSightDuty({
  name: 'loss-never-grants',
  clause: '4.5',
  owes: 'A point that is lost with a code on board does not end running on sight.',
}, (sight) => !sight.isRemembered && sight.hasExcusedLoss);

export const sightOutlasts = onSightDuty({
  name: 'sight-outlasts',
  clause: '4.5, 5.7',
  owes: 'Running on sight to the next main signal outlasts a loss of power and a reopened cab.',
}, (sight) => sight.isRemembered);

export const unequippedSpeed: Duty<Told> = {
  name: 'unequipped-speed',
  clause: '4.1, 4.2, 5.4',
  owes: 'Beyond the last point of an equipped line, `unfitted_kmh` is supervised.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { points }) {
    const guard = new LimitGuard(witness, verdict, 'the unequipped line');
    const limit = tolerancesOf(witness.world, witness.world.consist.vehicle.italy.unfitted_kmh);
    return { check: () => (points.isBeyondLine ? guard.check(limit) : IDLE) };
  },
};

export const lossShown: Duty<Told> = {
  name: 'loss-shown',
  clause: '5.7',
  owes: 'SSC flashes its DGN lamp after a lost point.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { points }) {
    const { world } = witness;
    let litS = -Infinity;
    return world.scenario.system !== 'ssc' ? undefined : {
      check() {
        if (world.output.lamps & Lamp.Diagnostic) litS = world.timeS;
        if (!points.loss) return;
        const lostS = world.timeS;
        verdict.demand({
          failure: 'the DGN lamp stays dark after a lost point',
          isMet: () => litS > lostS - 1,
          isDue: () => world.timeS > lostS + 1,
          lapses: () => !witness.isBraking,
        });
      },
    };
  },
};
