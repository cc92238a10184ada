// What the rules can ask of the mode machine. modes.ts has the tables that settle it.
import { EventKind } from '../../generated/events';
import { record } from '../../io/events';
import { reactions } from '../../supervision/reactions';
import { SB, SH, Shared, TRAIN_RUN, modes } from '../../unit/mode-machine';

/** Only a leading vehicle brakes (9.1.1, 18.8). */
export const LEADING = TRAIN_RUN | SH | SB;

export const enum Request {
  /** The driver confirms the train data */
  TrainData = Shared.FirstOwn,
  /** The driver presses the shunting key, slowly enough or in SH */
  ShuntingKey,
  /** The train is tripped, or passes a balise group under the emergency brake */
  LineDataLost,
  /** The curve to a signal runs out, or the track says that the signal is clear */
  LineDataEnd,
  /** A balise group gives line data */
  LineData,
  /** A balise group begins point supervision, and gives line data for the curve to a signal */
  LastLineData,
  /** A balise group says point supervision or none, and gives no line data */
  PointArea,
  /** A balise group says continuous supervision, and gives no line data */
  ContinuousArea,
}

/** 7.7: the emergency brake at once, and no more line data. It is recorded even if the brake is already applied. */
export function trip(reason: i32, detail: i32): void {
  if (reactions.isEmergencyBraking) record(EventKind.Track, reason, detail);
  reactions.applyEmergencyBrake(reason, detail);
  modes.raise(Request.LineDataLost, reason);
}
