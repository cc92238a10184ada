// What each key does.
import { EventKind, Reason } from '../../generated/events';
import { Key, Mode } from '../../generated/frames';
import { ItalyReason } from '../../generated/italy';
import { record } from '../../io/events';
import { keys } from '../../io/input';
import { links } from '../../odometry/linking';
import { reactions } from '../../supervision/reactions';
import { cabs } from '../../unit/cabs';
import { TRAIN_RUN, modes } from '../../unit/mode-machine';
import { brake } from './brake';
import { Extent, exclusion } from './exclusion';
import { settleMode } from './modes';
import { Request } from './requests';
import { restart } from './restart';
import { rsc } from './rsc';
import { trainData } from './train-data';
import { vigilance } from './vigilance';

export function canRearm(): bool {
  return brake.canRearm && !vigilance.isAlarm;
}

function rearm(): i32 {
  if (!canRearm()) return ItalyReason.OnlyAtRest;
  brake.rearm();
  restart.noteRearmed();
  return Reason.None;
}

function enterTrainData(key: i32): i32 {
  if (!(key & (Key.Up | Key.Down | Key.Enter | Key.Reset))) return ItalyReason.KeyRefused;
  trainData.takeKeys(key);
  if (trainData.isComplete) modes.raise(Request.TrainData, Reason.TrainData);
  return Reason.None;
}

/** 4.1, 4.2: the working timetable says which lines are equipped, and the unit cannot know that by itself. */
function declareUnequipped(): i32 {
  if (links.count > 0 || modes.current == Mode.FS || !exclusion.readsPoints) return ItalyReason.KeyRefused;
  record(EventKind.Driver, ItalyReason.DeclaredUnequipped);
  exclusion.forget();
  modes.raise(Request.Unequipped, ItalyReason.DeclaredUnequipped);
  return Reason.None;
}

/** A unit that reads no points cannot see the main signal that ends the running on sight (4.5, 5.7). */
function declareSignalPassed(): i32 {
  record(EventKind.Driver, ItalyReason.DeclaredSignalPassed);
  restart.endOnSight();
  return Reason.None;
}

/** Without track data, the unit cannot see where the banking engine drops off. */
function declareBankingEnd(): i32 {
  if (!trainData.isBanked || modes.current == Mode.FS) return ItalyReason.KeyRefused;
  trainData.endBanking();
  return Reason.None;
}

/** Returns why the key is refused, or `Reason.None`. */
function takeKey(key: i32): i32 {
  if (key == Key.Reset && reactions.isEmergencyBraking) return rearm();
  if (modes.current == Mode.SB) return enterTrainData(key);
  if (!modes.isIn(TRAIN_RUN)) return ItalyReason.KeyRefused;
  if (key == Key.ExcludeSignal) return exclusion.toggle(Extent.Signal);
  if (key == Key.ExcludeStretch) return exclusion.toggle(Extent.Stretch);
  if (key == Key.Release && restart.isOnSight && !exclusion.readsPoints) return declareSignalPassed();
  if (key == Key.Release) return declareUnequipped();
  if (key == Key.Down) return declareBankingEnd();
  const isTaken = key == Key.Acknowledge ? rsc.acknowledge() : key == Key.Rsc && rsc.toggle();
  return isTaken ? Reason.None : ItalyReason.KeyRefused;
}

export function readControls(): void {
  keys.read(cabs.active);
  const key = keys.pressed & ~Key.Vigilance;
  if (key == 0) return;
  const refusal = popcnt(key) > 1 ? ItalyReason.KeyRefused : takeKey(key);
  if (refusal != Reason.None) record(EventKind.OperatingError, refusal);
  settleMode();
}
