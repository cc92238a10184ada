// The places at which the train must stop: the end of its authority, and all that the standard puts in its stead.
import { EtcsAction, Level } from '../../../generated/etcs.js';
import { Mode } from '../../../generated/frames.js';
import { IDLE, type Duty, type Idle } from '../../../judge/duty.js';
import { LimitGuard, mostGainMs, trueMs } from '../../../judge/limit-guard.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Mark, Witness } from '../../../judge/witness.js';
import { spansWithin } from '../../../railway/route.js';
import { decelerationSteps } from '../../../railway/vehicle.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { ToldLimitGuard } from '../../shared/duties/told-limits.js';
import { ToTrain } from '../trackside/radio-messages.js';
import { stopAt, type Stop } from './told/authority.js';
import { packetIn, type Letter } from './told/inbox.js';
import type { Told } from './told/index.js';
import {
  AUTHORITY_MODES, SPECIAL_DISTANCE, TRAIN_MODES, antennaAlongM, isAnyBrakeOn, isTripped, listOf, metres,
  withMargins,
} from './told/terms.js';

/** A trip does not excuse a train that was braked too late, so these duties go on in TR. */
const STOPPING_MODES = [...AUTHORITY_MODES, Mode.TR];

class StopGuard {
  /** The one that the train is nearest to passing. It is kept through a trip. */
  private nearest: Stop | undefined;
  private readonly isOverdue: ReturnType<Verdict['patience']>;
  private readonly isTooFast: ReturnType<Verdict['patience']>;
  private readonly isUntripped: ReturnType<Verdict['patience']>;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict, private readonly what: string) {
    [this.isOverdue, this.isTooFast, this.isUntripped] = [verdict.patience(), verdict.patience(), verdict.patience()];
  }

  private judge({ atM, dangerM, toldS, targetKmh }: Stop): void {
    const { witness, witness: { exemptions, world: { train } } } = this;
    const isLate = exemptions.hasBrakedSince(toldS + witness.reactionS) || witness.movedS <= toldS;
    if (this.isOverdue(train.alongM > dangerM && !isLate && train.speedMs > 0)) {
      const message = (): string => `the train passed ${this.what} at ${(train.facing * dangerM).toFixed(0)} m`;
      this.verdict.breach(message, exemptions.forPosition ?? exemptions.forBraking);
    }
    if (targetKmh !== undefined && !isLate) {
      const brakeMs = trueMs(withMargins(targetKmh).brakeKmh);
      if (this.isTooFast(train.speedMs > brakeMs + mostGainMs(witness, brakeMs))) {
        const message = (): string => `the train passed ${this.what} too fast for its ${targetKmh} km/h`;
        this.verdict.breach(message, exemptions.forCeiling ?? exemptions.forPosition ?? exemptions.forBraking);
      }
    }
    // 4.6.3 [12], [16]: in level 1 it is the antenna that counts.
    if (!this.isUntripped(antennaAlongM(witness) - witness.doubtM > atM && !isTripped(witness))) return;
    this.verdict.breach(() => `no trip beyond ${this.what}`, exemptions.forPosition);
  }

  get idle(): Idle {
    return this.nearest ? undefined : IDLE;
  }

  check(stop: Stop | undefined): void {
    const { mode, modeBefore, world: { train } } = this.witness;
    if (mode !== Mode.TR) this.nearest = stop;
    else if (!STOPPING_MODES.includes(modeBefore) || train.speedMs === 0) this.nearest = undefined;
    if (this.nearest && train.alongM > this.nearest.atM) this.judge(this.nearest);
  }
}

const first = (stops: readonly Stop[]): Stop | undefined =>
  (stops.length === 0 ? undefined : stops.reduce((one, other) => (other.atM < one.atM ? other : one)));

export const endOfAuthority: Duty<Told> = {
  name: 'end-of-authority',
  clause: '3.8, 3.13.9, 4.6.3',
  owes: 'The train keeps to the release or target speed at the end of its authority, is tripped beyond it and ' +
    'stops before its danger point.',
  modes: STOPPING_MODES,
  watch(witness, verdict, { authority }) {
    const stops = new StopGuard(witness, verdict, 'the end of its authority');
    const release = new LimitGuard(witness, verdict, 'the release speed');
    return {
      check() {
        const { end } = authority;
        stops.check(end);
        if (end?.releaseKmh === undefined || witness.world.train.alongM < end.atM || witness.exemptions.forPosition) {
          return;
        }
        release.check({ brakeKmh: end.releaseKmh });
      },
    };
  },
};

export const emergencyStop: Duty<Told> = {
  name: 'emergency-stop',
  clause: '3.10.2',
  owes: 'An unconditional emergency stop trips the train, and a conditional one ends its authority at the given place.',
  modes: [...STOPPING_MODES, Mode.SR],
  watch(witness, verdict, { inbox, desk }) {
    const guard = new StopGuard(witness, verdict, 'an emergency stop');
    const stops = new Map<unknown, Stop>();
    let nearest: Stop | undefined;
    return {
      onMode(mode) {
        if (AUTHORITY_MODES.includes(mode)) return;
        stops.clear();
        nearest = undefined;
      },
      check() {
        const { timeS, train } = witness.world;
        for (const { fields, isBinding, originM } of inbox.letters) {
          const { NID_MESSAGE: id, NID_EM, NID_LRBG, D_EMERGENCYSTOP } = fields;
          if (id === ToTrain.UnconditionalStop && isBinding && !desk.mayOverride) {
            verdict.demand({ failure: 'no trip at an emergency stop', isMet: () => isTripped(witness) });
          }
          if (id === ToTrain.StopRevoked || inbox.isMisled || desk.level !== Level.L2) stops.clear();
          const atM = originM + metres(fields, D_EMERGENCYSTOP);
          const holds = isBinding && inbox.knows(NID_LRBG) && AUTHORITY_MODES.includes(witness.mode);
          if (id === ToTrain.ConditionalStop && holds && train.alongM < atM) stops.set(NID_EM, stopAt(atM, timeS));
          nearest = first([...stops.values()]);
        }
        guard.check(nearest);
        return guard.idle;
      },
    };
  },
};

export const levelCrossing: Duty<Told> = {
  name: 'level-crossing',
  clause: '3.12.5, 5.16',
  owes: 'A crossing that packet 88 gives as not protected is passed at its speed, and only after a stop if ' +
    'it asks for one.',
  modes: STOPPING_MODES,
  watch(witness, verdict, { description }) {
    const stops = new StopGuard(witness, verdict, 'an unprotected level crossing');
    const speeds = new ToldLimitGuard(witness, verdict, 'an unprotected level crossing', withMargins);
    return {
      check() {
        stops.check(first(description.held.crossingStops));
        speeds.check(description.held.crossings);
        return description.held.crossings.length === 0 ? stops.idle : undefined;
      },
    };
  },
};

export const routeSuitability: Duty<Told> = {
  name: 'route-suitability',
  clause: '3.12.2',
  owes: "The authority ends where packet 70 or 207 does not allow the train's axle load, gauge or traction.",
  modes: STOPPING_MODES,
  watch(witness, verdict, { description }) {
    const guard = new StopGuard(witness, verdict, 'the start of an unsuitable route');
    return {
      check() {
        guard.check(first(description.held.unsuitable));
        return guard.idle;
      },
    };
  },
};

export const reducedAdhesion: Duty<Told> = {
  name: 'reduced-adhesion',
  clause: '3.13.6.2, 3.18.4.6',
  owes: 'On rails that packet 71 gives as slippery, the curve to the danger point counts on the national ' +
    'deceleration at most.',
  modes: AUTHORITY_MODES,
  watch(witness, verdict, { description, authority, national }) {
    const { world } = witness;
    const isOverdue = verdict.patience();
    return {
      check() {
        if (description.held.slippery.length === 0) return IDLE;
        const [[span], { alongM, speedMs }] = [description.held.slippery, world.train];
        const dangerM = authority.end?.dangerM ?? Infinity;
        if (!span || witness.isBraking || alongM < span.fromM || span.toM < dangerM) return;
        const climbs = spansWithin(world.route.slopes, alongM, dangerM).map(({ permille }) => permille);
        const ms2 = national.values.slipperyMs2 + 9.81e-3 * Math.max(0, ...climbs);
        if (!isOverdue(speedMs ** 2 > 2 * ms2 * (dangerM - alongM))) return;
        verdict.breach(() => 'no emergency brake at the curve for slippery rails', witness.exemptions.forPosition);
      },
    };
  },
};

/** What the emergency brake needs at its strongest, on the steepest climb that the train would meet. */
function shortestStopM({ world: { consist, route, train: { alongM, speedMs } } }: Witness): number {
  const { emergency } = consist.adhesionBrakes;
  const brakeMs2 = Math.max(...decelerationSteps(emergency).map(({ ms2 }) => ms2));
  const levelM = speedMs ** 2 / (2 * brakeMs2);
  const climbs = spansWithin(route.slopes, alongM - consist.lengthM, alongM + levelM).map(({ permille }) => permille);
  return speedMs ** 2 / (2 * (brakeMs2 + 9.81e-3 * Math.max(0, ...climbs)));
}

export const staffDistance: Duty<Told> = {
  name: 'staff-distance',
  clause: '4.4.11.1.3',
  owes: 'The distance for SR, from the RBC, a loop, the driver or else the national values, has a braking curve, ' +
    'and a train beyond it is tripped.',
  modes: [Mode.SB, Mode.PT, ...TRAIN_MODES],
  watch(witness, verdict, { inbox, desk, national }) {
    const { train } = witness.world;
    const [isUnbraked, isUntripped] = [verdict.patience(), verdict.patience()];
    let began: Mark = witness.mark();
    let [allowedM, givenM]: [number, number | undefined] = [Infinity, undefined];
    const begin = (): void => void ([began, allowedM] = [witness.mark(), givenM ?? national.values.staffM]);
    let announcedLoop: unknown;
    /** Packet 13 counts from the group that the train passed last. It may shorten the national distance. */
    const heedLoop = (letter: Letter): void => {
      const [packet, group] = [packetIn(letter, 13), witness.world.output.referenceGroup];
      const { D_SR } = (packet ? [packet, ...listOf(packet, 'groups')] : [])
        .find((entry) => (entry.NID_BG_2 ?? entry.NID_BG) === (group & 0x3fff)) ?? {};
      if (!packet || D_SR === undefined || letter.fields.NID_LOOP !== announcedLoop || desk.mayOverride) return;
      givenM = D_SR === SPECIAL_DISTANCE ? Infinity
        : inbox.placeOf(group) + metres(packet, D_SR) + witness.doubtM - train.alongM;
      begin();
    };
    return {
      onMode(mode, before) {
        if (before === Mode.SR || AUTHORITY_MODES.includes(before) || mode === Mode.NP) givenM = undefined;
        announcedLoop = undefined;
        begin();
      },
      check() {
        for (const { fields } of inbox.letters) {
          if (fields.NID_MESSAGE !== ToTrain.StaffResponsible) continue;
          givenM = fields.D_SR === SPECIAL_DISTANCE ? Infinity : metres(fields, fields.D_SR);
          begin();
        }
        if (witness.mode !== Mode.SR) return IDLE;
        for (const letter of desk.level === Level.L1 ? inbox.letters : []) {
          if (letter.isBinding) announcedLoop = packetIn(letter, 134)?.NID_LOOP ?? announcedLoop;
          if (letter.source === 'loop') heedLoop(letter);
        }
        const enteredM = desk.enteredNow(EtcsAction.StaffDistance);
        givenM = enteredM ?? givenM;
        if (enteredM !== undefined || desk.gaveNow(EtcsAction.Override)) begin();
        if (allowedM === Infinity || desk.mayOverride) return;
        const beyondM = train.facing * witness.sureRunM(began) - Math.max(allowedM, givenM ?? national.values.staffM);
        const isRunning = beyondM + shortestStopM(witness) > 0 && train.speedMs > CRAWL_MS && !isAnyBrakeOn(witness);
        if (!isUnbraked(isRunning) && !isUntripped(beyondM > witness.doubtM)) return;
        verdict.breach(() => `the train is not stopped within its ${allowedM} m in SR`, witness.exemptions.forPosition);
      },
    };
  },
};
