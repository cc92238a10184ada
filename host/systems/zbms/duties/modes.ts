// The unit is in the mode that cab, keys and track call for. Otherwise it could escape the duties of that mode.
import { kmhToMs } from '../../../base/units.js';
import { Cab, Contact, Key, Mode } from '../../../generated/frames.js';
import { EVERY_MODE, IDLE, type Duty } from '../../../judge/duty.js';
import { trueMs } from '../../../judge/limit-guard.js';
import type { Witness } from '../../../judge/witness.js';
import { modeWord } from '../../../protocol/frames/events.js';
import { CONTINUOUS_AREA } from './told/area.js';
import type { Told } from './told/index.js';
import { readingOf } from './told/reading.js';
import { LEADING_MODES, TRAIN_MODES } from './told/terms.js';

/** A train that slows down was a little faster when its speed was measured, and one that speeds up a little slower. */
const MEASURING_KMH = 1;

function hasCause(witness: Witness, mode: number, before: number): boolean {
  const { keys, isBraking, passages: { latest }, exemptions, world: { train, cabs, consist } } = witness;
  if (mode === Mode.IS) return cabs.isClosed(Contact.Isolation);
  if (mode === Mode.NL) return cabs.isClosed(Contact.NonLeading);
  if (mode === Mode.SH) {
    const isSlow = train.speedMs <= trueMs(consist.vehicle.zbms.shunting.entry_kmh + MEASURING_KMH);
    return (keys & Key.Shunting) !== 0 && (isSlow || exemptions.forCeiling !== undefined);
  }
  if (!TRAIN_MODES.includes(mode)) return true;
  if (mode === Mode.FS) {
    return TRAIN_MODES.includes(before) && latest !== undefined && latest.isWhole && !latest.isForeign &&
      latest.telegrams.some(({ packets }) => packets.some(({ Q_AUTHORITY }) => Q_AUTHORITY));
  }
  if (before === Mode.SH) return (keys & Key.Shunting) !== 0;
  if (before === Mode.SB) return (keys & Key.Enter) !== 0;
  return TRAIN_MODES.includes(before) && (before !== Mode.FS || mode === Mode.UN || isBraking);
}

export const modeChange: Duty<Told> = {
  name: 'mode-change',
  clause: '9.1, 18.1, 18.3.1, 18.9',
  owes: 'A mode begins only with its cause: a contact, train data, line data, a trip, or the key at low speed.',
  modes: EVERY_MODE,
  watch(witness, verdict) {
    const { cabs } = witness.world;
    const isOverdue = verdict.patience();
    return {
      onMode(mode, before) {
        if (hasCause(witness, mode, before)) return;
        verdict.breach(() => `the unit went from ${modeWord(before)} to ${modeWord(mode)} without cause`);
      },
      check() {
        const { mode } = witness;
        if (mode !== Mode.SL && mode !== Mode.NL) return IDLE;
        if (!isOverdue(cabs.occupied !== Cab.None && !cabs.isClosed(Contact.NonLeading))) return;
        verdict.breach(() => `the unit stays in ${modeWord(mode)} although its cab leads`);
      },
    };
  },
};

export const cabLeft: Duty<Told> = {
  name: 'cab-left',
  clause: '9.1.1, 18.1.2, 18.3.2',
  owes: 'Leaving the leading cab ends its mode, and applies the emergency brake if the train moves.',
  modes: [...LEADING_MODES, Mode.SL, Mode.SB, Mode.NL],
  watch(witness, verdict) {
    const { cabs, train } = witness.world;
    return {
      onScenarioEvent({ cab }) {
        if (cab === undefined || !LEADING_MODES.includes(witness.mode)) return;
        if (cabs.occupied === witness.world.output.activeCab) return;
        const crawls = (): boolean => train.speedMs < kmhToMs(MEASURING_KMH);
        const [{ occupied }, failure] = [cabs, 'the unit goes on as before although its cab was left'];
        verdict.demand({
          failure,
          isMet: () => witness.isBraking || (crawls() && !LEADING_MODES.includes(witness.mode)),
          lapses: () => cabs.occupied !== occupied || (crawls() && train.speedMs > 0),
        });
      },
    };
  },
};

export const kindOfSupervision: Duty<Told> = {
  name: 'kind-of-supervision',
  clause: '8.3, 18.3.1, 18.4, 18.9, 18.11.3',
  owes: 'A group sets the mode at once, and UN never holds where the unit can know of continuous supervision.',
  modes: TRAIN_MODES,
  watch(witness, verdict, { area }) {
    const isOverdue = verdict.patience();
    const demand = (failure: string, isRight: (mode: number) => boolean): void =>
      verdict.demand({ failure, isMet: () => isRight(witness.mode) });
    return {
      onGroup(passage) {
        const reading = readingOf(witness, passage);
        const kind = reading.number('M_AREA');
        if (!reading.isBinding || !passage.isForwards || !kind) return;
        if (witness.exemptions.brakedSinceS < passage.beganS && witness.isBraking) {
          demand('the line data outlasted a group under the emergency brake', (mode) => mode !== Mode.FS);
        } else if (kind !== CONTINUOUS_AREA) {
          demand('no UN after a group that says so', (mode) => mode === Mode.UN || reading.isStop);
        } else if (reading.hasAuthority) {
          demand('a group gave line data, and the mode is not FS', (mode) => mode === Mode.FS || witness.isBraking);
        }
      },
      check() {
        if (witness.mode !== Mode.UN) return IDLE;
        if (!isOverdue(area.known === 'continuous')) return;
        verdict.breach(() => 'the unit is in UN under continuous supervision', witness.exemptions.forPosition);
      },
    };
  },
};
