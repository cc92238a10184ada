// What the unit owes by its mode alone: forbidden movements, the brake of a trip, and a service brake that fails.
import { EtcsTrainData } from '../../../generated/etcs.js';
import { Contact, InputMessage, Mode, Output } from '../../../generated/frames.js';
import { MovementGuard } from '../../../judge/duties/movement.js';
import { IDLE, type Duty, type DutyText } from '../../../judge/duty.js';
import type { Mark } from '../../../judge/witness.js';
import { COMMANDING_MODES } from '../../shared/duties/failed-protection.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import type { Told } from './told/index.js';
import { TRAIN_MODES, isAnyBrakeOn } from './told/terms.js';

/** A service brake that has built up and takes nothing off the speed in this time has failed. */
const FAILED_AFTER_S = 7;
const FOR_SPEED = /speed|target|slope|emergency-call|stop-ordered|restart/;

/** `way` is 1 if forwards is forbidden, -1 if backwards is, and 0 if both are. */
function rollingDuty(text: DutyText, way: number, what: string): Duty<Told> {
  return {
    ...text,
    watch(witness, verdict, { national }) {
      const { world } = witness;
      const guard = new MovementGuard(witness, verdict, what);
      return {
        onMode: () => guard.forget(),
        onBrake: () => guard.forget(),
        check: () => void (world.movedM !== 0 && guard.check(way * world.train.facing, national.values.rollM)),
      };
    },
  };
}

export const rollBack = rollingDuty({
  name: 'roll-back',
  clause: '3.14.3; CCS-022',
  owes: 'A train that has moved backwards by D_NVROLL gets the emergency brake.',
  modes: TRAIN_MODES,
}, -1, 'backwards');

export const rollForward = rollingDuty({
  name: 'roll-forward',
  clause: '4.4.14.1.3, 4.4.18.1.8',
  owes: 'A train that may only set back gets the emergency brake once it has moved forwards by D_NVROLL.',
  modes: [Mode.PT, Mode.RV],
}, 1, 'forwards');

export const standBy = rollingDuty({
  name: 'stand-by',
  clause: '3.14.4',
  owes: 'A vehicle that has moved by D_NVROLL in either direction gets the emergency brake.',
  modes: [Mode.SB],
}, 0, 'of movement');

export const rollAway: Duty<Told> = {
  name: 'roll-away',
  clause: '3.14.2',
  owes: 'A vehicle that has moved by D_NVROLL against its direction controller gets the emergency brake, if that ' +
    'is wired.',
  modes: [...TRAIN_MODES, Mode.SH, Mode.PT, Mode.RV],
  watch(witness, verdict, { national }) {
    const { world, world: { cabs, train, consist } } = witness;
    const guard = new MovementGuard(witness, verdict, 'against the direction controller');
    let setting = 0;
    return !consist.vehicle.etcs.direction_controller ? undefined : {
      onMode: () => guard.forget(),
      onBrake: () => guard.forget(),
      check() {
        const now = Number(cabs.isClosed(Contact.ControllerForward)) -
          Number(cabs.isClosed(Contact.ControllerBackward));
        if (now !== setting) guard.forget();
        setting = now;
        if (world.movedM !== 0) guard.check(-setting * train.facing, national.values.rollM);
      },
    };
  },
};

export const settingBack: Duty<Told> = {
  name: 'setting-back',
  clause: '4.4.14.1.3, 4.4.18.1.3; CCS-008',
  owes: 'A train that sets back further than PT or its reversing area allows is braked.',
  modes: [Mode.PT, Mode.RV],
  watch(witness, verdict, { national, areas }) {
    const { world, world: { train } } = witness;
    const isOverdue = verdict.patience();
    let began: Mark = witness.mark();
    const isBeyond = (): boolean => (witness.mode === Mode.PT
      ? -train.facing * witness.sureRunM(began) > national.values.postTripM && !isAnyBrakeOn(witness)
      : train.alongM + witness.doubtM < (areas.reversing?.endM ?? Infinity) && !witness.isBraking);
    return {
      onOwed: () => void (began = witness.mark()),
      check() {
        if (world.movedM * train.facing >= 0 || train.speedMs < CRAWL_MS || !isOverdue(isBeyond())) return;
        verdict.breach(() => 'no brake beyond the distance for setting back', witness.exemptions.forPosition);
      },
    };
  },
};

export const tripBrake: Duty = {
  name: 'trip-brake',
  clause: '3.14.1.3, 4.4.13',
  owes: 'The emergency brake is applied throughout TR.',
  modes: [Mode.TR],
  watch(witness, verdict) {
    const isOverdue = verdict.patience();
    return { check: () => void (isOverdue(!witness.isBraking) && verdict.breach(() => 'no emergency brake in TR')) };
  },
};

export const serviceBrakeFailed: Duty = {
  name: 'service-brake-failed',
  clause: '3.14.1.2',
  owes: 'The emergency brake follows a service brake that has no curve behind it and does not slow the train.',
  modes: [...COMMANDING_MODES, Mode.NL],
  watch(witness, verdict) {
    const { world, world: { train, consist } } = witness;
    const buildUpS = Math.max(consist.adhesionBrakes.service.build_up_s, consist.rackBrakes.service.build_up_s);
    let [sinceS, speedMs] = [Infinity, 0];
    return {
      onUnitEvent({ event, reason }) {
        if (event !== 'service-brake' || FOR_SPEED.test(reason)) return;
        [sinceS, speedMs] = [world.timeS + buildUpS, Infinity];
      },
      check() {
        if (world.timeS < sinceS) return sinceS === Infinity ? IDLE : undefined;
        if (witness.isBraking || witness.outputs & Output.ServiceReleased) return void (sinceS = Infinity);
        if (train.speedMs < Math.max(speedMs, CRAWL_MS)) [sinceS, speedMs] = [world.timeS, train.speedMs];
        if (world.timeS < sinceS + FAILED_AFTER_S) return;
        verdict.breach(() => 'no emergency brake although the service brake has failed', witness.exemptions.forCeiling);
      },
    };
  },
};

export const nonLeading: Duty = {
  name: 'non-leading',
  clause: 'CCS-006',
  owes: 'A vehicle that moves in NL without the permission for it gets the service brake.',
  modes: [Mode.NL],
  watch(witness, verdict) {
    const { cabs, train } = witness.world;
    const isOverdue = verdict.patience();
    return {
      check() {
        if (cabs.isClosed(Contact.NonLeading) || !isOverdue(train.speedMs > CRAWL_MS && !isAnyBrakeOn(witness))) return;
        verdict.breach(() => 'no brake in NL without its permission');
      },
    };
  },
};

export const trainDataChanged: Duty<Told> = {
  name: 'train-data-changed',
  clause: '5.17; CCS-019',
  owes: 'Another length or top speed from the train interface brakes a moving train.',
  modes: TRAIN_MODES,
  watch(witness, verdict, { desk }) {
    const { train, consist } = witness.world;
    return !consist.vehicle.etcs.train_interface ? undefined : {
      onInputMessage({ type, channel, payload }) {
        if (type !== InputMessage.EtcsTrainData || channel !== 1 || train.speedMs < CRAWL_MS) return;
        const [given, held] = [EtcsTrainData.over(payload), desk.display.trainData];
        const isChanged = given.lengthM !== held.lengthM || given.maxSpeedKmh < held.maxSpeedKmh;
        if (isChanged) verdict.demand({ failure: 'no brake for other train data', isMet: () => isAnyBrakeOn(witness) });
      },
    };
  },
};
