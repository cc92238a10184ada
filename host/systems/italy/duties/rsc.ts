// What SCMT owes for the coded track current (annex 4.1). The rates and times are those of docs/italy.md.
import { InputMessage, Key, Contact } from '../../../generated/frames.js';
import { RscCode } from '../../../generated/italy.js';
import type { Duty } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { Witness } from '../../../judge/witness.js';
import { FallingLimit, serviceBrake } from '../../shared/duties/falling-limit.js';
import { CODE_NAMES, type CodeName } from '../model/keys.js';
import { RUNNING_MODES, tolerancesOf } from './terms.js';
import type { Told } from './told.js';

/** By the pulses a minute on the 50 Hz and the 178 Hz carrier. */
const CODES: Partial<Record<string, CodeName>> = {
  '75 0': '75', '120 0': '120', '120 75': '120*', '120 120': '120**', '180 0': '180', '180 75': '180*',
  '270 0': '270', '270 75': '270*', '270 120': '270**',
};
/** No code has a longer pause between two pulses. */
const LONGEST_PAUSE_S = 1;
const SHOWN_WITHIN_S = 4;
/** Pulses that fit no code are taken for none after this time. */
const GARBLED_S = 6;

export const hasRsc = ({ world }: Witness): boolean => world.scenario.system === 'scmt';

/** Begins the limit that a change of code, or the loss of a function, brings without a distance. */
export function beginFall(witness: Witness, limit: FallingLimit, kmh: number): void {
  const { italy } = witness.world.consist.vehicle;
  const { ms2, descentMs2 } = serviceBrake(witness, italy.unknown_gradient_permille);
  limit.begin(kmh, italy.acknowledge_s, Math.min(italy.code_fall_ms2, (ms2 - descentMs2) / 2));
}

export const codeShown: Duty<Told> = {
  name: 'code-shown',
  clause: '4.1',
  owes: 'RSC shows no milder code than the rails have carried for the last 4 s.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { desk }) {
    const { world } = witness;
    const carriers = [0, 1].map(() => ({ pulseS: -Infinity, rate: 0 }));
    /** By `RscCode`, when the rails last carried it. */
    const carriedS = CODE_NAMES.map(() => -Infinity);
    let garbledS = -Infinity;
    return !hasRsc(witness) ? undefined : {
      onInputMessage({ type, channel, payload }) {
        const carrier = type === InputMessage.CodePulse ? carriers[channel] : undefined;
        if (!carrier) return;
        const agoUs = (world.toUs - new DataView(payload.buffer, payload.byteOffset).getUint32(0, true)) | 0;
        const pulseS = world.timeS - agoUs / 1e6;
        const rate = 60 / (pulseS - carrier.pulseS);
        carrier.rate = [75, 120, 180, 270].find((known) => Math.abs(rate / known - 1) < 0.1) ?? NaN;
        carrier.pulseS = pulseS;
        const code = CODES[carriers.map((one) => (pulseS - one.pulseS > LONGEST_PAUSE_S ? 0 : one.rate)).join(' ')];
        if (code) carriedS.fill(pulseS, 0, CODE_NAMES.indexOf(code) + 1);
        else garbledS = pulseS;
      },
      check() {
        if (!desk.hasCode) return;
        const ageS = world.timeS - (carriedS[desk.code ?? 0] ?? -Infinity);
        if (ageS <= (world.timeS - garbledS < SHOWN_WITHIN_S ? GARBLED_S : SHOWN_WITHIN_S) + LONGEST_PAUSE_S) return;
        verdict.breach(() => `RSC shows code ${CODE_NAMES[desk.code ?? 0]}, which the rails do not carry`);
      },
    };
  },
};

export const codeSpeed: Duty<Told> = {
  name: 'code-speed',
  clause: '4.1',
  owes: "The limit of the code on board is supervised. It falls from the train's speed when the code changes.",
  modes: RUNNING_MODES,
  watch(witness, verdict, { desk }) {
    const { world } = witness;
    const guard = new LimitGuard(witness, verdict, 'the code');
    const limit = new FallingLimit(witness);
    return !hasRsc(witness) ? undefined : {
      check() {
        const { code, codeBefore } = desk;
        if (code === undefined) return;
        if (code !== codeBefore) {
          beginFall(witness, limit, world.consist.vehicle.italy.code_kmh[CODE_NAMES[code] ?? 'none']);
        }
        guard.check(tolerancesOf(world, limit.kmh));
      },
    };
  },
};

export const codeAcknowledged: Duty<Told> = {
  name: 'code-acknowledged',
  clause: '4.1',
  owes: 'A more restrictive code applies the emergency brake unless it is acknowledged within `acknowledge_s`.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { desk }) {
    const { world } = witness;
    let [acknowledgedS, changedS] = [-Infinity, -Infinity];
    return !hasRsc(witness) ? undefined : {
      onKeys: (pressed) => void (pressed & Key.Acknowledge && (acknowledgedS = world.timeS)),
      check() {
        const { code, codeBefore } = desk;
        if (code === undefined || codeBefore === undefined || code >= codeBefore) return;
        const sinceS = (changedS = world.timeS);
        verdict.demand({
          failure: 'no emergency brake although a restrictive code was not acknowledged',
          isDue: () => world.timeS > sinceS + world.consist.vehicle.italy.acknowledge_s,
          lapses: () => acknowledgedS >= sinceS || changedS > sinceS || desk.code === undefined,
        });
      },
    };
  },
};

export const codeEndsAtStop: Duty<Told> = {
  name: 'code-ends-at-stop',
  clause: '4.1',
  owes: 'The end of code 75 on coded track means a signal passed at stop, and applies the emergency brake.',
  modes: RUNNING_MODES,
  watch: (witness, verdict, { desk, points }) => (!hasRsc(witness) ? undefined : {
    check() {
      if (desk.codeBefore !== RscCode.Code75 || desk.code !== RscCode.Absent || !points.isCoded) return;
      verdict.demand({ failure: 'no emergency brake when code 75 ended' });
    },
  }),
};

export const rscSwitch: Duty<Told> = {
  name: 'rsc-switch',
  clause: '4.1',
  owes: 'RSC that is not switched on or off within `rsc_switch_s` of a point asking for it applies the ' +
    'emergency brake.',
  modes: RUNNING_MODES,
  watch(witness, verdict, { desk, points }) {
    const { cabs, consist } = witness.world;
    const isOverdue = verdict.patience();
    let isAsked = false;
    return !hasRsc(witness) ? undefined : {
      onOwed: () => void (isAsked = false),
      check() {
        isAsked = (isAsked || points.read !== undefined) && desk.isProtecting && !points.isConfused && !points.loss;
        const isWrong = isAsked && points.isCoded === (desk.code === undefined) && !cabs.isClosed(Contact.RscFailed);
        if (!isOverdue(isWrong && !witness.isBraking, consist.vehicle.italy.rsc_switch_s)) return;
        verdict.breach(() => `no emergency brake although RSC was not switched ${points.isCoded ? 'on' : 'off'}`);
      },
    };
  },
};
