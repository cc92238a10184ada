// The modes of ZBMS (9.1, 18.1, 18.3, 18.4, 18.9): which follows which, and what each change forgets.
// No change forgets a rack, an area, a loop's announcement, a temporary restriction or a switching operation.
// The build writes docs/modes.md from the two tables and from the comments on the names in them.
import { Contact, Mode } from '../../generated/frames';
import { isClosed } from '../../io/input';
import { odometer } from '../../odometry/odometer';
import { restrictions } from '../../supervision/restrictions';
import { ALWAYS, ANY, END, FS, NL, NP, SB, SH, SL, SR, Shared, TRAIN_RUN, UN, modes } from '../../unit/mode-machine';
import { rollAway } from '../../unit/roll-away';
import { area } from './area';
import { authority } from './authority';
import { departure } from './departure';
import { linking } from './linking';
import { loops } from './loops';
import { point } from './point';
import { rackPlace } from './rack-place';
import { reduced } from './reduced';
import { release } from './release';
import { LEADING, Request } from './requests';
import { shunting } from './shunting';
import { trainData } from './train-data';
import { faceActiveCab } from './turning';
import { warnings } from './warnings';

const enum If {
  /** the vehicle stands */
  AtRest = 1,
  /** the non-leading contact is closed */
  NonLeading,
  /** the area has point supervision or none */
  PointArea,
  /** no train data are confirmed */
  NoTrainData,
}

const enum Change {
  /** Nothing ends */
  None,
  /** A cab is opened */
  NewCab,
  /** The vehicle no longer leads */
  Guided,
  /** The vehicle returns to stand-by */
  StandBy,
  /** A train run begins from stand-by, or shunting begins */
  NewRun,
  /** Shunting ends in a train run */
  AfterShunting,
  /** The line data are lost or end */
  NoLineData,
  /** Continuous supervision begins without line data */
  Reduced,
  /** The unit no longer reads the track */
  Blind,
}

/** The first row that fits a request decides. */
const TRANSITIONS = memory.data<i32>([
  // from         request                 condition       to       change                   clause
  NP,             Shared.PowerOn,         ALWAYS,         Mode.SL, Change.Guided,        // 18.1.1
  SL,             Shared.CabOpened,       If.NonLeading,  Mode.NL, Change.NewCab,        // 9.1.3
  SL,             Shared.CabOpened,       ALWAYS,         Mode.SB, Change.NewCab,        // 18.1.2
  LEADING | NL,   Shared.CabClosed,       ALWAYS,         Mode.SL, Change.Guided,        // 9.1.2
  LEADING,        Shared.NonLeading,      If.AtRest,      Mode.NL, Change.Guided,        // 9.1.3
  NL,             Shared.Leading,         ALWAYS,         Mode.SB, Change.StandBy,       // 18.1.2
  SB,             Request.TrainData,      If.PointArea,   Mode.UN, Change.NewRun,        // 18.1.3, 18.2
  SB,             Request.TrainData,      ALWAYS,         Mode.SR, Change.NewRun,        // 18.1.3, 18.3.2
  SB | TRAIN_RUN, Request.ShuntingKey,    ALWAYS,         Mode.SH, Change.NewRun,        // 9.1.5, 18.9
  SH,             Request.ShuntingKey,    If.NoTrainData, Mode.SB, Change.StandBy,       // 18.1.2
  SH,             Request.ShuntingKey,    If.PointArea,   Mode.UN, Change.AfterShunting, // 18.9
  SH,             Request.ShuntingKey,    ALWAYS,         Mode.SR, Change.AfterShunting, // 18.9, 18.10
  FS | SR,        Request.LineDataLost,   ALWAYS,         Mode.SR, Change.NoLineData,    // 18.3.2, 18.11.3
  UN,             Request.LineDataLost,   ALWAYS,         Mode.UN, Change.NoLineData,    // 18.11.3
  UN,             Request.LineDataEnd,    ALWAYS,         Mode.UN, Change.NoLineData,    // 8.3
  TRAIN_RUN,      Request.LineData,       ALWAYS,         Mode.FS, Change.None,          // 18.3.1, 18.4.1
  TRAIN_RUN,      Request.LastLineData,   ALWAYS,         Mode.UN, Change.None,          // 8.3, 18.4.2
  FS,             Request.PointArea,      ALWAYS,         Mode.UN, Change.NoLineData,    // 18.4.2
  SR,             Request.PointArea,      ALWAYS,         Mode.UN, Change.None,          // 18.4.2
  UN,             Request.ContinuousArea, ALWAYS,         Mode.SR, Change.Reduced,       // 8.3.1, 18.3.2
  ANY,            Shared.Isolation,       ALWAYS,         Mode.IS, Change.Blind,         // 9.1.4
  ANY,            Shared.SystemFault,     ALWAYS,         Mode.SF, Change.None,          // 18.16.4
  END,
]);

const enum Forget {
  /** The count of locations, which begins anew at the cab's antenna; what is known by place moves into it */
  Position = 1,
  /** The confirmed train data, which stay as the proposal */
  TrainData = 2,
  /** Authority, speed profile, gradients, link and release */
  LineData = 4,
  /** The places of loops, and which track the rear has left */
  Places = 8,
  /** How far the vehicle has rolled, and a departure prevention */
  Movement = 16,
  /** That the train has shunted or passed a signal at stop */
  Shunting = 32,
  /** A warning that waits for its acknowledgement */
  Warnings = 64,
  /** That the rack is known to climb */
  Slope = 128,
}

const RUN = Forget.LineData | Forget.Places | Forget.Movement;
const SERVICE = RUN | Forget.TrainData | Forget.Shunting;

const FORGETTINGS = memory.data<i32>([
  // change             forgets                               clause
  Change.None,          0,                                 // 18.11.3
  Change.NewCab,        SERVICE | Forget.Position,         // 18.1.2, 18.3.2
  Change.Guided,        SERVICE | Forget.Warnings,         // 9.1.2, 9.1.3, 17.8
  Change.StandBy,       SERVICE,                           // 18.1.2
  Change.NewRun,        RUN | Forget.Shunting,             // 18.3.2
  Change.AfterShunting, RUN,                               // 18.3.2, 18.10
  Change.NoLineData,    Forget.LineData | Forget.Shunting, // 18.3.2, 18.11.3
  Change.Reduced,       Forget.Shunting,                   // 18.3.2
  Change.Blind,         Forget.Slope,                      // 9.1.4, 18.14
]);

@unmanaged
class Tables {
  get transitions(): usize {
    return TRANSITIONS;
  }

  get forgettings(): usize {
    return FORGETTINGS;
  }

  holds(condition: If): bool {
    if (condition == If.AtRest) return odometer.isStandstill;
    if (condition == If.NonLeading) return isClosed(Contact.NonLeading);
    return condition == If.PointArea ? area.isPoint : !trainData.isValid;
  }

  forget(records: Forget): void {
    if (records & Forget.TrainData) trainData.invalidate();
    if (records & Forget.LineData) {
      authority.drop();
      linking.forget();
      release.forgetConditions();
    }
    if (records & Forget.Position) faceActiveCab();
    if (records & Forget.Places) {
      restrictions.forgetRear();
      loops.forgetPlaces();
      point.forget();
    }
    if (records & Forget.Movement) {
      rollAway.restart();
      departure.beginRun();
    }
    if (records & Forget.Shunting) {
      shunting.forget();
      reduced.forget();
    }
    if (records & Forget.Warnings) warnings.forget();
    if (records & Forget.Slope) rackPlace.forgetSlope();
  }
}

/** Call after each rule that can raise a request, so that the next rule finds the new mode. */
export function settleMode(): void {
  modes.settle<Tables>(changetype<Tables>(memory.data(1)));
}
