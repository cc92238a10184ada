// Magnets (17.5): gathers those that lie close together into a combination, and looks it up in the pole table.
import { InputMessage, MAGNET_PASSAGE_BYTES, MagnetPassage, Mode, Pole } from '../../generated/frames';
import { MagnetMeaning, MagnetRule, Regime, ZbmsReason } from '../../generated/zbms';
import { firstMessage, hasMessages, nextMessage } from '../../io/input';
import { zero } from '../../io/memory';
import { apart } from '../../odometry/compact';
import { OdometerFix } from '../../odometry/fix';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { TRAIN_RUN, modes } from '../../unit/mode-machine';
import { area } from './area';
import { faults } from './faults';
import { point } from './point';
import { rack } from './rack';
import { rackPlace } from './rack-place';
import { settings } from './settings';
import { shunting } from './shunting';
import { WarningKind, warnings } from './warnings';

/** Receivers 1 to 4 are for signals, and 5 and 6 for the change-over. */
const SIGNAL_RECEIVERS: u32 = 0x00ffff;
const CHANGE_OVER_RECEIVERS: u32 = 0xff0000;
/** Marks a receiver that met more magnets than a pattern holds; no row of the table has it. */
const OVERFLOW_SHIFT: u32 = 24;

const fix = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

function findRule(pattern: u32): MagnetRule | null {
  for (let index = 0; index < settings.magnetRuleCount; index++) {
    if (settings.magnetRules(index).pattern == pattern) return settings.magnetRules(index);
  }
  return null;
}

/**
 * Magnets say what lies beyond them for a train that faces their way. One that sets back over the end of a rack runs
 * onto it. One that sets back over the other kind may be at its start or only at a summit, so that lifts nothing.
 */
function noteRegime(regime: Regime): void {
  if (!position.isMovingBackwards) rack.noteTrackRegime(regime);
  else if (regime == Regime.Adhesion && !rackPlace.isUnderTrain) rackPlace.noteRack(Regime.Unstated);
}

function obey(pattern: u32): void {
  const rule = findRule(pattern);
  if (rule == null) faults.report(ZbmsReason.UnknownMagnets, <i32>pattern);
  const meaning = rule == null ? MagnetMeaning.Stop : rule.meaning;
  if (meaning == MagnetMeaning.Adhesion) noteRegime(Regime.Adhesion);
  if (meaning == MagnetMeaning.RackUphill) noteRegime(Regime.RackUphill);
  if (meaning == MagnetMeaning.RackDownhill) noteRegime(Regime.RackDownhill);
  // Magnets do not tell the kind of their signal.
  if (meaning <= MagnetMeaning.Clear) shunting.endOpenLine();
  if (modes.current == Mode.SH && meaning == MagnetMeaning.Stop) shunting.passSignalAtStop(false);
  if (!modes.isIn(TRAIN_RUN) || position.isMovingBackwards) return;
  if (meaning == MagnetMeaning.Stop) point.stop();
  if (meaning == MagnetMeaning.Clear) point.noteClearMagnets();
  if (meaning == MagnetMeaning.Warning) warnings.raise(WarningKind.Signal);
  if (meaning == MagnetMeaning.RestrictionWarning) warnings.raise(WarningKind.Restriction);
  if (meaning == MagnetMeaning.SpeedCheck) point.checkSpeed(rule!.speedMmS);
}

@unmanaged
class Magnets {
  /** The odometer at the first magnet of the combination. */
  private firstMm: i64;
  /** As in `MagnetRule`; zero while there is no combination. */
  private pattern: u32;

  forget(): void {
    zero<Magnets>(this);
  }

  read(): void {
    if (this.pattern == 0 && !hasMessages()) return;
    for (let next = firstMessage(InputMessage.Magnet); next != null; next = nextMessage(next!)) {
      const passage = changetype<MagnetPassage>(next.payload);
      if (next.lengthBytes < MAGNET_PASSAGE_BYTES || !passage.isInRange()) continue;
      odometer.fixAt(passage.timeUs, fix);
      this.closeBefore(fix.distanceMm);
      if (this.pattern == 0) this.firstMm = fix.distanceMm;
      this.add(<u32>passage.receiver, passage.pole == Pole.South);
    }
    this.closeBefore(odometer.now.distanceMm);
  }

  private add(receiver: u32, isSouth: bool): void {
    const shift = receiver * 4;
    const met = (this.pattern >> shift) & 15;
    if (met >= 8) this.pattern |= 1 << (OVERFLOW_SHIFT + receiver);
    else this.pattern ^= (met ^ (max<u32>(met, 1) * 2 + <u32>isSouth)) << shift;
  }

  private closeBefore(distanceMm: i64): void {
    if (this.pattern != 0 && apart(distanceMm, this.firstMm) > settings.magnetWindowMm) this.close();
  }

  close(): void {
    const pattern = this.pattern;
    this.pattern = 0;
    if (area.ignoresMagnets) return;
    const changeOver = pattern & (CHANGE_OVER_RECEIVERS | (0x30 << OVERFLOW_SHIFT));
    const signal = pattern & (SIGNAL_RECEIVERS | (0x0f << OVERFLOW_SHIFT));
    if (changeOver != 0) obey(changeOver);
    if (signal != 0) obey(signal);
  }
}

export const magnets = changetype<Magnets>(memory.data(offsetof<Magnets>(), 8));
