// What the cab radio owes, beside any system. The clauses are those of annex 3 of RFI's operating rules.
import { kmhToMs } from '../../../base/units.js';
import { Cab, Mode, Output, Sound } from '../../../generated/frames.js';
import { EMERGENCY_LIMIT_KMH, RadioLamp } from '../../../generated/radio.js';
import { MovementGuard } from '../../../judge/duties/movement.js';
import { EVERY_MODE, dutyGroup, type Duty, type DutyGroup } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { Witness } from '../../../judge/witness.js';
import { RadioRun } from '../../../simulator/radio/index.js';
import { Emergency } from './emergency.js';
import { BreachGuard, COMMANDING_MODES } from './failed-protection.js';
import { FallingLimit, serviceBrake } from './falling-limit.js';

const POWERED_MODES = EVERY_MODE.filter((mode) => mode !== Mode.NP);
/** A radio that is set up reacts to a ring within this time. */
const NOTICE_S = 1;
/** A call that does not ring is found in the list of group calls, which the radio asks for this often. */
const LIST_S = 2;
/** In times for a command: to find that the modem has failed, or to set it up again and make a call. */
const RECOVERY_ANSWERS = 20;

const recoveryS = ({ scene }: Emergency): number => RECOVERY_ANSWERS * Math.max(1, scene.network.plan.answer_s);

/** The curve down to what the radio imposes. It begins anew when that changes, and when the unit takes charge again. */
class Curve extends FallingLimit {
  private imposedKmh = Infinity;

  constructor(private readonly seen: Witness, private readonly emergency: Emergency) {
    super(seen);
  }

  onMode(_: number, before: number): void {
    if (!COMMANDING_MODES.includes(before)) this.imposedKmh = NaN;
  }

  check(): void {
    const { limitKmh, scene: { network: { plan } } } = this.emergency;
    if (limitKmh === this.imposedKmh) return void (limitKmh < Infinity && this.endOnceReached());
    this.imposedKmh = limitKmh;
    const { ms2, descentMs2 } = serviceBrake(this.seen);
    // Without track data the unit may assume any descent.
    const byShareMs2 = this.seen.mode === Mode.FS ? ((ms2 - descentMs2) * plan.brake_percent) / 100 : 0;
    this.begin(limitKmh, plan.reaction_s, Math.max(ms2 / 4, byShareMs2));
  }
}

type Told = { emergency: Emergency; curve: Curve };

const emergencyHeard: Duty<Told> = {
  name: 'emergency-heard',
  clause: 'III.1, III.2, III.5',
  owes: "A working radio joins an emergency call of the train's area, sounds its alarm and shows the limit.",
  modes: POWERED_MODES,
  watch(witness, verdict, { emergency }) {
    const [isUnshown, isUnjoined] = [verdict.patience(), verdict.patience()];
    let alarmS = -Infinity;
    return {
      check() {
        const { call, soundSinceS, shownKmh, scene: { modem: { mobile } } } = emergency;
        const { timeS, output } = witness.world;
        if (output.sounds & Sound.EmergencyCall) alarmS = timeS;
        if (!call || timeS < soundSinceS + recoveryS(emergency)) return;
        const isSilent = alarmS === -Infinity && call.originator !== mobile;
        const isMissed = isUnshown(shownKmh === Infinity || isSilent, NOTICE_S + (call === mobile.unrung ? LIST_S : 0));
        if (isMissed || isUnjoined(mobile.group !== call, recoveryS(emergency))) {
          verdict.breach(() => `the radio did not take the emergency call of area ${call.area}`);
        }
      },
    };
  },
};

const emergencyKept: Duty<Told> = {
  name: 'emergency-kept',
  clause: 'III.5 to III.7',
  owes: 'Only the controller ends the limit, and only a written authorisation ends a stop. A loss of power ' +
    'ends neither.',
  modes: POWERED_MODES,
  watch(_, verdict, { emergency }) {
    const isOverdue = verdict.patience();
    return {
      check() {
        if (!isOverdue(emergency.shownKmh > emergency.limitKmh, NOTICE_S)) return;
        verdict.breach(() => `the radio does not show its limit of ${emergency.limitKmh} km/h`);
      },
    };
  },
};

const emergencySpeed: Duty<Told> = {
  name: 'emergency-speed',
  clause: 'III.5, III.7',
  owes: 'The curve down to 30 km/h after an emergency call is supervised, and the one to a stop after a stop order.',
  modes: COMMANDING_MODES,
  watch(witness, verdict, { emergency, curve }) {
    const guard = new LimitGuard(witness, verdict, 'the radio');
    const above = emergency.scene.network.plan.tolerance_kmh;
    const warns = !witness.rules.givesNoWarning;
    return {
      check() {
        // The curve ends where the train stands. From there `train-held` limits it by distance.
        if (emergency.limitKmh === Infinity || emergency.stop === 'held') return;
        const { kmh } = curve;
        const [brakeKmh, serviceKmh] = [kmh + above.emergency, kmh + above.service];
        guard.check({ brakeKmh, serviceKmh, warningKmh: warns ? kmh + above.warning : serviceKmh });
      },
    };
  },
};

const trainHeld: Duty<Told> = {
  name: 'train-held',
  clause: 'III.7',
  owes: "A train that has stopped by order or in its driver's own emergency has no traction, and is braked " +
    'after `held_m`.',
  modes: COMMANDING_MODES,
  watch(witness, verdict, { emergency }) {
    const guard = new MovementGuard(witness, verdict, 'without an authorisation');
    const isOverdue = verdict.patience();
    return {
      check() {
        if (emergency.stop !== 'held') return guard.forget();
        if (isOverdue((witness.outputs & Output.TractionAllowed) !== 0)) {
          verdict.breach(() => 'a held train has traction');
        }
        if (witness.world.movedM !== 0) guard.check(0, emergency.scene.network.plan.held_m);
      },
      onBrake: () => guard.forget(),
    };
  },
};

const emergencyRecorded: Duty<Told> = {
  name: 'emergency-recorded',
  clause: 'III.5, III.7',
  owes: "An isolated unit records a breach of the emergency call's limit or of a stop order.",
  modes: [Mode.IS],
  watch(witness, verdict, { emergency, curve }) {
    const { emergency: aboveKmh } = emergency.scene.network.plan.tolerance_kmh;
    const limitKmh = (): number => (emergency.stop === 'held' ? 0 : curve.kmh + aboveKmh);
    const guard = new BreachGuard(witness, verdict, limitKmh, 'radio');
    return {
      onUnitEvent: (event) => guard.onUnitEvent(event),
      check() {
        // The radio records no end of a breach. It is over once the unit measures less than the limit.
        const isBelow = witness.world.output.speedMmS / 1000 < kmhToMs(EMERGENCY_LIMIT_KMH - 1);
        if (isBelow && emergency.limitKmh === EMERGENCY_LIMIT_KMH && emergency.shownKmh > 0) guard.noteEnded();
        guard.check();
      },
    };
  },
};

const ownCall: Duty<Told> = {
  name: 'own-call',
  clause: 'II.1, III.6',
  owes: "The driver's emergency call gets through once the network allows it, despite hang-up, errors or a " +
    'loss of power.',
  modes: POWERED_MODES,
  watch(witness, verdict, { emergency }) {
    const isOverdue = verdict.patience();
    return {
      check() {
        const couldCall = emergency.isCalling && emergency.soundSinceS <= witness.world.timeS &&
          !emergency.mayPauseCalling;
        if (!isOverdue(couldCall, recoveryS(emergency))) return;
        verdict.breach(() => "the driver's emergency call was given up");
      },
    };
  },
};

const radioFault: Duty<Told> = {
  name: 'radio-fault',
  clause: 'II.1, II.4',
  owes: 'A modem that is silent or refuses everything is shown and recorded as a fault, and so is a place without ' +
    'emergency calls.',
  modes: POWERED_MODES,
  watch(witness, verdict, { emergency }) {
    const [isFaultOverdue, isLossOverdue] = [verdict.patience(), verdict.patience()];
    const isGapOverdue = verdict.patience();
    let [isRecorded, isGapRecorded] = [false, false];
    return {
      onUnitEvent({ event, reason }) {
        if (reason.startsWith('modem-')) isRecorded = event === 'fault';
        if (reason === 'no-emergency-calls') isGapRecorded = true;
      },
      check() {
        const { lamps, scene: { modem: { faults, mobile } } } = emergency;
        const { timeS, cabs } = witness.world;
        if (cabs.occupied === Cab.None) return;
        const isTold = isRecorded && (lamps & RadioLamp.ModemFault) !== 0;
        if (isFaultOverdue(timeS < Math.max(faults.silent, faults.errors) && !isTold, recoveryS(emergency))) {
          verdict.breach(() => 'the modem is useless, and no fault is shown and recorded');
        }
        // A modem without the optional commands cannot be asked whether the network offers group calls.
        const isGap = mobile.area === undefined || (mobile.isRoaming && !mobile.dialects.lacks('+CGCS'));
        const isGapTold = isTold || (isGapRecorded && (lamps & RadioLamp.NoEmergencyCalls) !== 0);
        if (isGapOverdue(isGap && !isGapTold, recoveryS(emergency))) {
          verdict.breach(() => 'there are no emergency calls here, and no fault is shown and recorded');
        }
        const claimsNetwork = (lamps & (RadioLamp.Network | RadioLamp.ModemFault)) === RadioLamp.Network;
        if (isLossOverdue(mobile.area === undefined && claimsNetwork, recoveryS(emergency))) {
          verdict.breach(() => 'the radio shows a network where there is none');
        }
      },
    };
  },
};

function recordRadio(witness: Witness): Told | undefined {
  // A real modem has no truth that the judge could see.
  const scene = witness.attachments.find((attachment) => attachment instanceof RadioRun)?.scene;
  const emergency = scene && new Emergency(witness, scene);
  return emergency && { emergency, curve: new Curve(witness, emergency) };
}

export const RADIO_DUTIES: DutyGroup = dutyGroup('Cab radio', recordRadio, [
  emergencyHeard, emergencyKept, emergencySpeed, trainHeld, emergencyRecorded, ownCall, radioFault,
]);
