// What a loop that says stop, or says nothing, demands of the unit.
import { Mode } from '../../../generated/frames.js';
import { MovementGuard } from '../../../judge/duties/movement.js';
import { IDLE, type Duty, type Idle } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { Witness } from '../../../judge/witness.js';
import { awaitAcknowledgement } from './points.js';
import type { Told } from './told/index.js';
import { FAULT_TELEGRAM } from './told/reading.js';
import { BALISE_GAP_M, TRAIN_MODES, inApproach } from './told/terms.js';

const hasLoops = ({ world }: Witness): boolean =>
  world.scenario.line.signals.some(({ release }) => release?.startsWith('loop'));

export const departurePrevention: Duty<Told> = {
  name: 'departure-prevention',
  clause: '7.7 b, 8.7, 18.3.2, 18.6',
  owes: 'A train that has stood on a known loop, or begins its run there, cannot move off while the loop says stop.',
  modes: TRAIN_MODES,
  watch(witness, verdict, { loops, freedom }) {
    const { world } = witness;
    const guard = new MovementGuard(witness, verdict, 'against a loop that says stop');
    const check = (): Idle => {
      if (!loops.hasStood || !loops.saysStop || freedom.mayHold || witness.isBraking) guard.forget();
      else if (world.movedM !== 0) guard.check(world.train.facing, world.consist.vehicle.zbms.departure_m);
      return loops.saysStop ? undefined : IDLE;
    };
    return hasLoops(witness) ? { check } : undefined;
  },
};

export const loopTrip: Duty<Told> = {
  name: 'loop-trip',
  clause: '18.3.2',
  owes: 'A train that runs onto a known loop that says stop gets the emergency brake at once.',
  modes: [Mode.SR],
  watch(witness, verdict, { loops, freedom }) {
    const { world: { train } } = witness;
    // A train that has begun to move here has the short distance of the departure prevention.
    const runsOn = (): boolean => loops.saysStop && loops.hasRunOn && !freedom.mayHold &&
      train.velocityMs * train.facing > 0 && witness.measuringS < witness.reactionS + 0.5;
    return {
      onLoop() {
        if (!runsOn()) return;
        verdict.demand({ failure: 'no emergency brake on a loop that says stop', lapses: () => !runsOn() });
      },
    };
  },
};

export const loopFault: Duty<Told> = {
  name: 'loop-fault',
  clause: '13.2',
  owes: 'The fault telegram of a known loop brakes a train whose authority leads past the signal of that loop.',
  modes: [Mode.FS],
  watch: (_, verdict, { loops, authority }) => ({
    onLoop({ isWhole, telegram: { header, packets } }) {
      const { known } = loops;
      if (!known || !isWhole || header.NID_LOOP !== known.id || authority.reachM < known.toM + BALISE_GAP_M) return;
      if (!loops.isOnLoop || !packets.some(({ NID_PACKET }) => NID_PACKET === FAULT_TELEGRAM)) return;
      verdict.demand({ failure: 'no emergency brake at the fault telegram of a loop' });
    },
  }),
};

export const loopWarning: Duty<Told> = {
  name: 'loop-warning',
  clause: '18.10',
  owes: 'Beyond an exit or block signal passed in SH, a loop that says stop warns, and brakes unless acknowledged.',
  modes: [Mode.SR],
  watch(witness, verdict, { loops, freedom }) {
    const { onKeys, warn } = awaitAcknowledgement(witness, verdict);
    let warnedOf: number | undefined;
    return {
      onKeys,
      onLoop() {
        if (!freedom.mayHold) warnedOf = undefined;
        if (!freedom.mayHold || !loops.saysStop || warnedOf === loops.known?.id) return;
        warnedOf = loops.known?.id;
        const { movedM, train } = witness.world;
        if (movedM * train.facing > 0 && loops.hasRunOn) warn('a loop that says stop');
      },
    };
  },
};

export const noLoopSpeed: Duty<Told> = {
  name: 'no-loop-speed',
  clause: '7.7 a, 18.6.1',
  owes: 'A train departs at no more than `no_loop_kmh` where its loop is silent, or says stop but is unknown.',
  modes: TRAIN_MODES,
  watch(witness, verdict, { loops, freedom, authority }) {
    const { vehicle } = witness.world.consist;
    const guard = new LimitGuard(witness, verdict, 'the limit without a loop');
    const limit = inApproach(vehicle, vehicle.zbms.no_loop_kmh);
    const holds = (): boolean => {
      if (witness.mode === Mode.FS) return loops.hasStood && authority.end?.stop !== undefined && loops.isSilent;
      const isDeparting = loops.hasStood || witness.mode === Mode.SR;
      return isDeparting && !freedom.mayHold && (loops.isSilent || loops.hearsUnknownStop);
    };
    const check = (): Idle => {
      if (loops.isQuiet) return IDLE;
      if (holds()) guard.check(limit);
    };
    return hasLoops(witness) ? { check } : undefined;
  },
};
