// What each key does.
import { EventKind, Reason } from '../../generated/events';
import { Key, Mode } from '../../generated/frames';
import { ItalyReason } from '../../generated/italy';
import { record } from '../../io/events';
import { keys } from '../../io/input';
import { reactions } from '../../supervision/reactions';
import { brake } from './brake';
import { Extent, exclusion } from './exclusion';
import { modes } from './modes';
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
  return 0;
}

function enterTrainData(key: i32): i32 {
  if (!(key & (Key.Up | Key.Down | Key.Enter | Key.Reset))) return ItalyReason.KeyRefused;
  trainData.takeKeys(key);
  if (trainData.isComplete) modes.enter(Mode.SR, Reason.TrainData);
  return 0;
}

/** Returns why the key is refused, or 0. */
function takeKey(key: i32): i32 {
  if (key == Key.Reset && reactions.isEmergencyBraking) return rearm();
  if (modes.mode == Mode.SB) return enterTrainData(key);
  if (!modes.isTrainRun) return ItalyReason.KeyRefused;
  if (key == Key.ExcludeSignal) return exclusion.toggle(Extent.Signal);
  if (key == Key.ExcludeStretch) return exclusion.toggle(Extent.Stretch);
  const isTaken = key == Key.Acknowledge ? rsc.acknowledge() : key == Key.Rsc && rsc.toggle();
  return isTaken ? 0 : ItalyReason.KeyRefused;
}

export function readControls(): void {
  keys.read(modes.cab);
  const key = keys.pressed & ~Key.Vigilance;
  if (key == 0) return;
  const refusal = popcnt(key) > 1 ? ItalyReason.KeyRefused : takeKey(key);
  if (refusal != 0) record(EventKind.OperatingError, refusal);
}
