// The unit is in the mode that desk, driver and track call for. Otherwise it could escape the duties of that mode.
import { EtcsAction, Level } from '../../../generated/etcs.js';
import { Cab, Contact, Mode } from '../../../generated/frames.js';
import { EVERY_MODE, type Duty } from '../../../judge/duty.js';
import { trueMs } from '../../../judge/limit-guard.js';
import type { Mark, Witness } from '../../../judge/witness.js';
import { modeWord } from '../../../protocol/frames/events.js';
import { CRAWL_MS } from '../../shared/duties/circumstances.js';
import { DISPLAY_S } from './told/desk.js';
import type { Told } from './told/index.js';
import { AUTHORITY_MODES, TRAIN_MODES, antennaAlongM } from './told/terms.js';

const WITH_DESK: readonly number[] = [...TRAIN_MODES, Mode.SH, Mode.PT, Mode.RV, Mode.NL];

/** 4.6.3. */
function hasCause(witness: Witness, { desk, authority, areas }: Told, mode: number, before: number): boolean {
  const { exemptions, doubtM, world: { cabs, train } } = witness;
  const stands = train.speedMs < CRAWL_MS || exemptions.forCeiling !== undefined;
  const asked = (action: number): boolean => desk.lastS(action) >= witness.modeBeforeSinceS;
  if (mode === Mode.IS) return cabs.isClosed(Contact.Isolation);
  if (mode === Mode.NP || mode === Mode.SF) return true;
  if (before === Mode.TR) return stands && desk.gaveNow(EtcsAction.Acknowledge);
  switch (mode) {
    case Mode.SL: return stands && cabs.isClosed(Contact.Sleeping);
    case Mode.NL: return stands && cabs.isClosed(Contact.NonLeading) && asked(EtcsAction.NonLeading);
    case Mode.SH: return (stands && desk.lastS(EtcsAction.Shunting) > 0) || areas.offeredKmh.has(Mode.SH);
    case Mode.SR: return !AUTHORITY_MODES.includes(before) || desk.gaveNow(EtcsAction.Override);
    case Mode.UN: return desk.level === Level.L0;
    case Mode.RV: {
      const { fromM = NaN, toM = NaN } = areas.reversing ?? {};
      return stands && asked(EtcsAction.Reverse) && train.alongM + doubtM >= fromM && train.alongM - doubtM <= toM;
    }
    default: return !AUTHORITY_MODES.includes(mode) || authority.mayExist;
  }
}

export const modeChange: Duty<Told> = {
  name: 'mode-change',
  clause: '4.6',
  owes: 'A mode begins only with its cause, such as an authority, override or an acknowledged trip, and ends ' +
    'with its desk.',
  modes: EVERY_MODE,
  watch(witness, verdict, told) {
    const isOverdue = verdict.patience();
    return {
      check() {
        const { mode, modeBefore: before, world: { cabs } } = witness;
        if (mode !== before && !hasCause(witness, told, mode, before)) {
          verdict.breach(() => `the unit went from ${modeWord(before)} to ${modeWord(mode)} without cause`);
        }
        if (!isOverdue(cabs.occupied === Cab.None ? WITH_DESK.includes(mode) : mode === Mode.SL)) return;
        verdict.breach(() => `the unit stays in ${modeWord(mode)}, which does not fit its desk`);
      },
    };
  },
};

export const override: Duty<Told> = {
  name: 'override',
  clause: '5.8',
  owes: 'Override begins only by request at low speed, and ends after its time or distance. The former end ' +
    'of authority then trips.',
  modes: [...TRAIN_MODES, Mode.SH],
  watch(witness, verdict, { desk, national, authority, inbox }) {
    const { world, world: { train }, exemptions } = witness;
    const [isOverdue, isUntripped] = [verdict.patience(), verdict.patience()];
    let [beganS, began]: [number, Mark] = [-Infinity, witness.mark()];
    let [endM, formerM] = [Infinity, Infinity];
    const hasLapsed = ({ overrideS, overrideM } = national.values): boolean =>
      world.timeS - beganS > overrideS || Math.abs(witness.sureRunM(began)) > overrideM;
    return {
      onMode: (mode, before) => void (formerM = mode === Mode.SR && AUTHORITY_MODES.includes(before) ? endM : Infinity),
      check() {
        const isSlow = train.speedMs < trueMs(national.values.overrideEntryKmh) + CRAWL_MS || exemptions.forCeiling;
        if (isSlow && desk.gaveNow(EtcsAction.Override)) [beganS, began] = [world.timeS, witness.mark()];
        if (desk.showsOverride && isOverdue(hasLapsed(), DISPLAY_S)) {
          verdict.breach(() => 'override is active without cause');
        }
        endM = authority.end?.atM ?? Infinity;
        if (formerM === Infinity) return;
        // 5.8.3.1.3, 5.8.4.1: the former end is used up by passing it, or a group, under override.
        const mayHavePassed = train.alongM + witness.doubtM > formerM || inbox.letters.some(({ passage }) => passage);
        if (desk.mayOverride && mayHavePassed) formerM = Infinity;
        if (!isUntripped(antennaAlongM(witness) - witness.doubtM > formerM)) return;
        verdict.breach(() => 'no trip at the former end of the authority', exemptions.forPosition);
      },
    };
  },
};
