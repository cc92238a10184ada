// Restrictions that the unit has been told of hold at their true place, whatever the mode has done since.
import { Mode } from '../../../generated/frames.js';
import { IDLE, type Duty, type Idle, type Watcher } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { GroupPassage } from '../../../judge/passages.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Witness } from '../../../judge/witness.js';
import { aspectLimit, type Limit, type RouteSignal } from '../../../railway/route.js';
import type { Told } from './told/index.js';
import { WITHIN_REACH_M } from './told/landmark.js';
import { readingOf, type Reading } from './told/reading.js';
import { LEADING_MODES, inEitherRegime } from './told/terms.js';

const METRES_BY_SCALE = [0.1, 1, 10];
const NOT_REVOCABLE = 255;
/** A signal's group lies within this distance of it. */
const AT_SIGNAL_M = 25;

interface Held extends Limit {
  /** Of a packet 65. */
  id?: number;
  /** It was told for the other direction, before a change of ends. */
  isTurned?: boolean;
  /** 18.3.2: it is part of the line data, and ends with them. */
  isLineData?: boolean;
}

/** Keeps limits until the train has left them or loses power, and a packet 65 while the train may come back to it. */
class HeldLimits implements Watcher {
  limits: Held[] = [];
  private facing = 0;
  private readonly guard: LimitGuard;

  constructor(
    private readonly witness: Witness, private readonly verdict: Verdict, what: string,
    private readonly take: (held: HeldLimits, reading: Reading, passage: GroupPassage) => void,
  ) {
    this.guard = new LimitGuard(witness, verdict, what);
  }

  onGroup(passage: GroupPassage): void {
    const reading = readingOf(this.witness, passage);
    this.limits = this.limits.filter(({ isTurned }) => !reading.isConfusing && !(isTurned && reading.hasAuthority));
    if (reading.isBinding && passage.isForwards && this.verdict.wasOwed) return this.take(this, reading, passage);
    // The unit may also heed a revocation that does not bind it.
    const revoked = reading.packets.filter(({ NID_PACKET }) => NID_PACKET === 66).map(({ NID_TSR }) => NID_TSR);
    this.limits = this.limits.filter(({ id }) => !revoked.includes(id));
  }

  dropLineData(): void {
    this.limits = this.limits.filter(({ isLineData }) => !isLineData);
  }

  onMode(mode: number): void {
    const { train: { facing }, route } = this.witness.world;
    if (mode === Mode.NP) this.limits = [];
    if (mode !== Mode.FS) this.dropLineData();
    if (facing === this.facing) return;
    this.facing = facing;
    // A loss never grants: a work site that the train turns in still holds, if it is truly one for both directions.
    this.limits = this.limits.filter(({ id }) => id !== undefined)
      .map((limit) => ({ ...limit, fromM: -limit.toM, toM: -limit.fromM, isTurned: true }))
      .filter(({ fromM, toM }) => route.temporaryLimits.some((other) => other.fromM < toM && other.toM > fromM));
  }

  check(): Idle {
    if (this.limits.length === 0) return IDLE;
    const { world: { train, consist: { vehicle } }, exemptions } = this.witness;
    let kmh = Infinity;
    for (const limit of this.limits) {
      const beyondM = train.alongM - (limit.includesLength ? train.lengthM : 0) - limit.toM;
      const keptM = limit.id === undefined ? 0 : WITHIN_REACH_M;
      if (beyondM >= keptM) this.limits = this.limits.filter((other) => other !== limit);
      else if (beyondM < 0 && train.alongM >= limit.fromM) kmh = Math.min(kmh, limit.kmh);
    }
    const applies = kmh < Infinity && train.facing === this.facing && !exemptions.forPosition;
    if (applies) this.guard.check(inEitherRegime(vehicle, kmh));
  }
}

export const workSite: Duty<Told> = {
  name: 'work-site',
  clause: '14.2, 18.5.7, 18.5.8',
  owes: 'A packet 65 holds until revoked, also through SH, a trip or a change of cab, and for a train that comes back.',
  modes: LEADING_MODES,
  watch: (witness, verdict) => new HeldLimits(witness, verdict, 'a temporary restriction', (held, reading) => {
    for (const { NID_PACKET, NID_TSR, Q_SCALE, D_TSR, L_TSR, V_TSR } of reading.packets) {
      if (NID_PACKET !== 65 && NID_PACKET !== 66) continue;
      const [id, scaleM = NaN] = [Number(NID_TSR), METRES_BY_SCALE[Number(Q_SCALE)]];
      held.limits = held.limits.filter((limit) => limit.id !== id || id === NOT_REVOCABLE);
      const fromM = reading.originM + Number(D_TSR) * scaleM;
      const toM = fromM + Number(L_TSR) * scaleM;
      if (NID_PACKET === 65) held.limits.push({ id, fromM, toM, kmh: 5 * Number(V_TSR), includesLength: true });
    }
  }),
};

export const auxiliarySpeed: Duty<Told> = {
  name: 'auxiliary-speed',
  clause: '9.2.2',
  owes: 'The speed of an auxiliary signal holds up to the next signal, also after the aspect has gone out.',
  modes: [Mode.FS, Mode.SR],
  watch(witness, verdict) {
    const { world } = witness;
    let changedS = -Infinity;
    /** The signal that the train has last passed, in any mode, if it showed the auxiliary aspect. */
    let passed: RouteSignal | undefined;
    const auxiliaryAt = (originM: number): number => world.route.signals.findIndex(({ signal, atM }) =>
      Math.abs(atM - originM) < AT_SIGNAL_M && world.aspectOf(signal) === 'auxiliary');
    const held = new HeldLimits(witness, verdict, 'an auxiliary signal', ({ limits }, reading, { beganS }) => {
      if (!reading.hasAuthority || witness.isBraking) return;
      const { route } = world;
      const index = auxiliaryAt(reading.originM);
      const isTold = index >= 0 && changedS < beganS && reading.number('M_ASPECT');
      const limit = isTold ? aspectLimit(route, index, 'auxiliary') : undefined;
      if (limit) limits.push({ ...limit, includesLength: false });
      // Later line data must hold the rest of it, for a train that passed the signal in SH or has been restarted since.
      const behind = route.signals.findLastIndex(({ atM }) => atM < reading.originM + AT_SIGNAL_M);
      const isBeyond = passed !== undefined && route.signals[behind]?.signal === passed.signal;
      if (!isBeyond || witness.mode !== Mode.FS || reading.is('infill')) return;
      const rest = aspectLimit(route, behind, 'auxiliary');
      if (rest) limits.push({ ...rest, includesLength: false, isLineData: true });
    });
    const onGroup = held.onGroup.bind(held);
    return Object.assign(held, {
      onGroup(passage) {
        onGroup(passage);
        const signal = world.route.signals[auxiliaryAt(world.train.facing * passage.originM)];
        if (signal && passage.isForwards && signal.atM < world.train.alongM) passed = signal;
      },
      onScenarioEvent({ signal, aspect }) {
        if (aspect === 'auxiliary') changedS = world.timeS;
        if (!passed || signal !== passed.signal.name) return;
        const isBehind = world.route.signals.some((one) => one.signal.name === signal && one.atM < world.train.alongM);
        if (isBehind && aspect !== 'proceed') return;
        passed = undefined;
        held.dropLineData();
      },
    } satisfies Watcher);
  },
};

export const faultyCrossing: Duty<Told> = {
  name: 'faulty-crossing',
  clause: '9.3',
  owes: 'The speed over a level crossing that the line data give as faulty is supervised.',
  modes: [Mode.FS, Mode.SR],
  watch(witness, verdict) {
    const held = new HeldLimits(witness, verdict, 'a faulty level crossing', (own, reading) => {
      if (!reading.hasAuthority || reading.is('infill') || witness.mode !== Mode.FS || witness.isBraking) return;
      own.limits = reading.list('crossings').map(({ D_CROSSING, L_CROSSING, V_CROSSING }) => {
        const fromM = reading.originM + Number(D_CROSSING);
        const toM = fromM + Number(L_CROSSING);
        return { fromM, toM, kmh: Number(V_CROSSING) / 2, includesLength: false, isLineData: true };
      });
    });
    return witness.world.scenario.line.level_crossings.length === 0 ? undefined : Object.assign(held, {
      onScenarioEvent({ faulty }) {
        if (faulty === false) held.limits = [];
      },
    } satisfies Watcher);
  },
};
