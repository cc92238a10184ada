// What the unit owes when line data end or fail to come: linking, faulty groups, the end of the authority.
import { Key, Mode } from '../../../generated/frames.js';
import { IDLE, type Duty } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { GroupPassage } from '../../../judge/passages.js';
import { RELEASE, type End } from './told/authority.js';
import type { Told } from './told/index.js';
import { readingOf } from './told/reading.js';
import { BALISE_GAP_M, inApproach, inEitherRegime } from './told/terms.js';

const ANY_GROUP = 16_383;
/** For the reach of the antenna, and for distances in whole metres. */
const SPARE_M = 2;

interface Link { from: GroupPassage; id: number; atM: number; toleranceM: number; widthM: number }

export const linking: Duty<Told> = {
  name: 'linking',
  clause: '8.10, 18.5.2',
  owes: 'An announced group that is not read whole within its window applies the emergency brake, if its link says so.',
  modes: [Mode.FS],
  watch(witness, verdict) {
    const { world, passages } = witness;
    let link: Link | undefined;
    const isFound = (passage: GroupPassage): boolean => link !== undefined && passage.isWhole && !passage.isForeign &&
      passage.isInOrder && [passage.id % 16_384, ANY_GROUP].includes(link.id) &&
      Math.abs(passage.heading * passage.originM - link.atM) <= link.toleranceM + link.widthM + SPARE_M;
    return {
      onGroup(passage) {
        if (isFound(passage) || !passage.isForwards) link = undefined;
        const reading = readingOf(witness, passage);
        const brakes = reading.number('Q_LINKREACTION') === 0 && witness.mode === Mode.FS && !witness.isBraking;
        const isTaken = reading.isBinding && passage.isForwards && world.output.referenceGroup === passage.id;
        if (link || !brakes || !isTaken) return;
        link = {
          from: passage, id: reading.number('NID_BG'), atM: reading.originM + reading.number('D_LINK'),
          toleranceM: reading.number('Q_LINKLOCACC'), widthM: 0,
        };
      },
      onMode(mode) {
        if (mode !== Mode.FS) link = undefined;
      },
      check() {
        if (!link) return IDLE;
        const antennaM = world.train.facing * witness.antennaM;
        link.widthM = witness.doubtM;
        const lateM = antennaM - link.widthM - link.atM - link.toleranceM - SPARE_M;
        const { latest } = passages;
        const mayHaveReacted = latest !== link.from || lateM > -2 * (link.widthM + link.toleranceM + BALISE_GAP_M);
        if (witness.isBraking && mayHaveReacted) link = undefined;
        if (!link || lateM < 0) return;
        if (latest && antennaM < latest.heading * latest.first.atM + latest.first.count * BALISE_GAP_M) return;
        const lapses = (): boolean => witness.exemptions.forPosition !== undefined;
        verdict.demand({ failure: `no emergency brake although group ${link.id} was not found in its window`, lapses });
        link = undefined;
      },
    };
  },
};

export const faultyGroup: Duty<Told> = {
  name: 'faulty-group',
  clause: '7.7, 18.16.3',
  owes: 'Where no link guards it, a group that is incomplete, unreadable or foreign applies the emergency brake.',
  modes: [Mode.SR, Mode.UN],
  watch(witness, verdict) {
    let seen: GroupPassage | undefined;
    let startM = NaN;
    return {
      onOwed: () => void (startM = witness.antennaM),
      onBalise(passage) {
        if (passage === seen || !passage.isForwards) return;
        seen = passage;
        // A run may begin between two balises of a group.
        if (Math.abs(passage.first.atM - startM) < BALISE_GAP_M) return;
        const [mark, { mode }] = [witness.mark(), witness];
        verdict.demand({
          failure: 'no emergency brake after a faulty group',
          isDue: () => passage.heading * witness.sureRunM(mark) > passage.first.count * BALISE_GAP_M + SPARE_M,
          lapses: () => (passage.isWhole && !passage.isForeign) || witness.mode !== mode,
        });
      },
    };
  },
};

export const endOfAuthority: Duty<Told> = {
  name: 'end-of-authority',
  clause: '8.2, 18.5.6',
  owes: 'The target speed holds at the end of the authority, and a train that has surely run past it is braked.',
  modes: [Mode.FS],
  watch(witness, verdict, { authority }) {
    const { world: { train, consist }, rules, exemptions } = witness;
    const guard = new LimitGuard(witness, verdict, 'the target speed');
    const isOverdue = verdict.patience();
    return {
      check() {
        const { end } = authority;
        if (!end || train.alongM < end.atM || witness.isBraking || exemptions.forPosition) return;
        if (end.targetKmh !== undefined) guard.check(inEitherRegime(consist.vehicle, end.targetKmh));
        // The signal's own group must get its chance first.
        const pastM = train.facing * witness.antennaM - witness.doubtM - end.atM;
        if (!isOverdue(pastM > rules.layingToleranceM + 2 * BALISE_GAP_M)) return;
        verdict.breach(() => 'no emergency brake beyond the end of the authority');
      },
    };
  },
};

export const approachSpeed: Duty<Told> = {
  name: 'approach-speed',
  clause: '8.3, 8.6, 18.12, 18.13',
  owes: 'At a signal at stop the approach speed holds, or the release speed after a release by key in its zone.',
  modes: [Mode.FS, Mode.UN],
  watch(witness, verdict, { authority }) {
    const { train, consist: { vehicle } } = witness.world;
    const guard = new LimitGuard(witness, verdict, 'the approach or release speed');
    let released: End | undefined;
    return {
      onUnitEvent({ reason }) {
        const { end } = authority;
        if (reason !== 'manual-release' || !end) return;
        released = end;
        const isAllowed = end.stop?.release === RELEASE.manual && train.alongM >= end.atM - end.stop.zoneM;
        if (isAllowed && witness.keys & Key.Release) return;
        verdict.breach(() => 'a release that the track does not allow', witness.exemptions.forPosition);
      },
      check() {
        const { end } = authority;
        if (!end?.stop) return IDLE;
        const { approachKmh, releaseKmh } = end.stop;
        if (released === end) guard.check(inApproach(vehicle, Math.max(approachKmh, releaseKmh)));
        else if (train.alongM >= end.atM && !witness.exemptions.forPosition) {
          const mayBeReleased = released !== undefined && Math.abs(released.atM - end.atM) < BALISE_GAP_M;
          guard.check(inApproach(vehicle, Math.max(approachKmh, mayBeReleased ? releaseKmh : 0)));
        }
      },
    };
  },
};
