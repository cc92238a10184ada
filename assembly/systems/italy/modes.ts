// The modes of SCMT and SSC (annexes 4 and 5 of RFI's operating rules): which follows which, and what each change
// forgets. The annexes name no modes, so a row cites the rule that it serves, as annex and section.
// The build writes docs/modes.md from the two tables and from the comments on the names in them.
import { Contact, Mode } from '../../generated/frames';
import { isClosed } from '../../io/input';
import { odometer } from '../../odometry/odometer';
import { faceWithRestrictions } from '../../supervision/carried-restrictions';
import { cabs } from '../../unit/cabs';
import { ALWAYS, ANY, END, FS, NL, NP, OS, SB, SL, SR, Shared, TRAIN_RUN, UN, modes } from '../../unit/mode-machine';
import { rollAway } from '../../unit/roll-away';
import { exclusion } from './exclusion';
import { failure } from './failure';
import { Request } from './requests';
import { restart } from './restart';
import { Coding, rsc } from './rsc';
import { trackData } from './track-data';
import { trainData } from './train-data';
import { vigilance } from './vigilance';

const enum If {
  /** the vehicle stands */
  AtRest = 1,
  /** the non-leading contact is closed */
  NonLeading,
  /** the lost point was that of an absolute block signal, and the brake is re-armed */
  EndsWithCode,
  /** the same, but no point has been read in this service */
  EndsWithoutData,
  /** this cab must still run on sight */
  OnSight,
}

const enum Change {
  /** Nothing ends */
  None,
  /** A service ends, and no cab is occupied */
  NoCab,
  /** A service ends, and a cab is ready for the next */
  NewService,
  /** The protection is excluded */
  Excluded,
  /** The protection has failed */
  Failed,
  /** The equipped line ends */
  LineEnds,
  /** The driver declares the line unequipped */
  Declared,
  /** Points are no longer read */
  Deaf,
  /** Running on sight begins */
  ToSight,
  /** A main signal or a code ends the running on sight */
  FromSight,
}

const OCCUPIED = SB | NL | TRAIN_RUN;

/** The first row that fits a request decides. */
const TRANSITIONS = memory.data<i32>([
  // from        request                     condition        to       change                clause
  NP,            Shared.PowerOn,             ALWAYS,          Mode.SL, Change.NoCab,      // our own
  SL | OCCUPIED, Shared.CabOpened,           If.NonLeading,   Mode.NL, Change.NewService, // our own
  SL | OCCUPIED, Shared.CabOpened,           ALWAYS,          Mode.SB, Change.NewService, // our own
  OCCUPIED,      Shared.CabClosed,           ALWAYS,          Mode.SL, Change.NoCab,      // our own
  SB,            Shared.NonLeading,          ALWAYS,          Mode.NL, Change.NewService, // our own
  TRAIN_RUN,     Shared.NonLeading,          If.AtRest,       Mode.NL, Change.NewService, // our own
  NL,            Shared.Leading,             ALWAYS,          Mode.SB, Change.NewService, // our own
  SB,            Request.TrainData,          If.OnSight,      Mode.OS, Change.None,       // 4.5, 5.7
  SB,            Request.TrainData,          ALWAYS,          Mode.SR, Change.None,       // 4.1, 5.3
  TRAIN_RUN,     Request.Excluded,           ALWAYS,          Mode.UN, Change.Excluded,   // 4.4, 5.6
  TRAIN_RUN,     Request.Failed,             ALWAYS,          Mode.UN, Change.Failed,     // 4.7, 5.9
  TRAIN_RUN,     Request.Included,           If.OnSight,      Mode.OS, Change.None,       // 4.5, 5.7
  TRAIN_RUN,     Request.Included,           ALWAYS,          Mode.SR, Change.None,       // 4.4, 5.6
  FS | UN,       Request.PointsLostWithCode, ALWAYS,          Mode.UN, Change.Deaf,       // 4.5, 4.7
  FS | SR | UN,  Request.DistantPointLost,   ALWAYS,          Mode.SR, Change.None,       // 4.5 i, 5.7 i
  TRAIN_RUN,     Request.PointLost,          ALWAYS,          Mode.OS, Change.ToSight,    // 4.5 a to h, 5.7 a to h
  TRAIN_RUN,     Request.StopPassed,         ALWAYS,          Mode.OS, Change.ToSight,    // 4.1, 5.1
  TRAIN_RUN,     Request.LineEnds,           ALWAYS,          Mode.UN, Change.LineEnds,   // 4.2, 5.4
  SR | UN | OS,  Request.Unequipped,         ALWAYS,          Mode.UN, Change.Declared,   // 4.1, 4.2, 5.4
  SR | UN,       Request.DistantPoint,       ALWAYS,          Mode.FS, Change.None,       // 4.1, 5.1
  TRAIN_RUN,     Request.Point,              ALWAYS,          Mode.FS, Change.FromSight,  // 4.1, 4.5 b, 5.1, 5.7 a
  OS,            Request.Code,               If.EndsWithoutData, Mode.SR, Change.FromSight, // 4.5 b
  OS,            Request.Code,               If.EndsWithCode, Mode.FS, Change.FromSight,  // 4.5 b
  ANY,           Shared.Isolation,           ALWAYS,          Mode.IS, Change.None,       // 4.7, 5.9
  ANY,           Shared.SystemFault,         ALWAYS,          Mode.SF, Change.None,       // 4.7, 5.9
  END,
]);

const enum Forget {
  /** The count of locations, which begins anew at the cab's antenna */
  Position = 1,
  /** The train data, and that the train is banked */
  TrainData = 2,
  /** That RSC is switched on, its code and its limit */
  Rsc = 4,
  /** The vigilance timers, and how far the vehicle has rolled */
  Watches = 8,
  /** An exclusion, and the procedure to restart after a lost point unless the train still runs on sight */
  Procedures = 16,
  /** The speed limits that points have told */
  Limits = 32,
  /** Gradients, the stop ahead and the announced points */
  TrackData = 64,
  /** Whether the track is coded */
  Coding = 128,
  /** That the train must run on sight */
  OnSight = 256,
  /** That the unit reads no more points */
  Deafness = 512,
  /** That the way ahead was supervised: the cab must now run on sight, in later services too */
  ClearWay = 1024,
}

const TRACK = Forget.TrackData | Forget.Coding;
/** An emergency brake outlives the service. */
const SERVICE = TRACK | Forget.TrainData | Forget.Rsc | Forget.Watches | Forget.Procedures;

const FORGETTINGS = memory.data<i32>([
  // change          forgets                                              clause
  Change.None,       0,                                                // 4.5, 5.7
  Change.NoCab,      SERVICE,                                          // our own
  Change.NewService, SERVICE | Forget.Position,                        // our own
  Change.Excluded,   TRACK | Forget.Limits,                            // 4.4, 5.6
  Change.Failed,     TRACK,                                            // 4.7, 5.9
  Change.LineEnds,   Forget.TrackData | Forget.Limits | Forget.OnSight, // 4.2, 5.4
  Change.Declared,   TRACK | Forget.OnSight | Forget.Deafness,         // 4.2, 5.4
  Change.Deaf,       Forget.Coding,                                    // 4.7
  Change.ToSight,    Forget.ClearWay,                                  // 4.5, 5.7
  Change.FromSight,  Forget.OnSight,                                   // 4.5 b, 5.7 a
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
    if (condition == If.OnSight) return restart.isOnSight;
    if (condition == If.EndsWithoutData && trackData.isKnown) return false;
    return condition == If.NonLeading ? isClosed(Contact.NonLeading) : restart.endsWithCode;
  }

  forget(records: Forget): void {
    if (records & Forget.TrainData) trainData.beginEntry();
    if (records & Forget.Rsc) rsc.forget();
    if (records & Forget.Procedures) {
      exclusion.forget();
      restart.endService();
    }
    if (records & Forget.Limits) trackData.dropLimits();
    if (records & Forget.TrackData) trackData.drop();
    if (records & Forget.Position) faceWithRestrictions(cabs.active);
    // After the train has been turned, since movement counts towards the occupied cab.
    if (records & Forget.Watches) {
      vigilance.forget();
      rollAway.restart();
    }
    if (records & Forget.Coding) rsc.noteCoding(Coding.Unknown);
    if (records & Forget.OnSight) restart.endOnSight();
    if (records & Forget.Deafness) failure.end();
    if (records & Forget.ClearWay) restart.beginOnSight();
  }
}

/** Call after a rule that raises a request by itself, so that the next rule finds the new mode. */
export function settleMode(): void {
  modes.settle<Tables>(changetype<Tables>(memory.data(1)));
}

/** Raises a request and settles it at once. `reason` goes into the record of the change. */
export function requestMode(request: i32, reason: i32): void {
  modes.raise(request, reason);
  settleMode();
}
