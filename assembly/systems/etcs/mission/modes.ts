// The modes of ETCS (SUBSET-026 4.6 and 4.10): which follows which, and what each change forgets, with the numbers of
// the conditions of 4.6.3 in square brackets.
// The build writes docs/modes.md from the two tables and from the comments on the names in them.
import { Level } from '../../../generated/etcs';
import { Mode } from '../../../generated/frames';
import { odometer } from '../../../odometry/odometer';
import { FAR_MM } from '../../../supervision/kinematics';
import { Source, restrictions } from '../../../supervision/restrictions';
import {
  ALWAYS, ANY, END, NL, NP, PT, RV, SB, SH, SL, SR, Shared, TR, TRAIN_RUN, UN, modes,
} from '../../../unit/mode-machine';
import { reports } from '../radio/reports';
import { Due } from '../radio/session';
import { sessions } from '../radio/sessions';
import { authority } from '../track/authority';
import { speedCoverage } from '../track/coverage';
import { earlyData } from '../track/early-data';
import { gradientProfile } from '../track/gradient-profile';
import { shuntingGroups, staffResponsibleGroups } from '../track/group-list';
import { levels } from '../track/levels';
import { linking } from '../track/linking';
import { loopWatch } from '../track/loop-watch';
import { modeProfile } from '../track/mode-profile';
import { overriding } from '../track/override';
import { reversing } from '../track/reversing';
import { EtcsSource } from '../track/sources';
import { forgetTexts } from '../track/texts';
import { adhesion } from '../train/adhesion';
import { ATTENDED, WITH_AUTHORITY, onboard } from '../train/onboard';
import { trainData } from '../train/train-data';
import { ALL_ZONES, ROUTE_ZONES, zones } from '../train/zones';
import { mission } from './mission';
import { modeTerms } from './mode-terms';
import { movement } from './movement';
import { Request } from './requests';

const enum If {
  /** the vehicle stands */
  AtRest = 1,
  /** the level is 1 or 2 */
  Level1Or2,
  /** the train data are valid */
  TrainData,
}

const enum Change {
  /** Nothing ends */
  None,
  /** A desk is opened or closed in SB */
  Desk,
  /** A desk is opened or closed in TR, which lasts, so that leaving the cab does not release the brake */
  TripDesk,
  /** FS, OS or LS begins */
  Authority,
  /** SR begins */
  Staff,
  /** RV begins */
  Reversing,
  /** UN, TR or PT begins */
  NoRoute,
  /** SH begins */
  Shunting,
  /** SL or NL begins outside a mission */
  Guided,
  /** NL ends a mission */
  LeadEnds,
  /** SB begins outside a mission */
  StandBy,
  /** SB ends a mission */
  MissionEnds,
}

/** Where closing the desk ends a mission (5.5). */
const ON_MISSION = TRAIN_RUN | PT | RV | NL;

/** The first row that fits a request decides. A change of desks counts as closing one and opening the other. */
const TRANSITIONS = memory.data<i32>([
  // from              request                    condition     to       change                 clause
  NP,                  Shared.PowerOn,            ALWAYS,       Mode.SB, Change.StandBy,     // [4]
  SL | SH,             Shared.CabOpened,          ALWAYS,       Mode.SB, Change.StandBy,     // [2], [27]
  ON_MISSION,          Shared.CabOpened,          ALWAYS,       Mode.SB, Change.MissionEnds, // [28]
  SB,                  Shared.CabOpened,          ALWAYS,       Mode.SB, Change.Desk,        // 5.4
  TR,                  Shared.CabOpened,          ALWAYS,       Mode.TR, Change.TripDesk,    // 4.4.13
  SH,                  Shared.CabClosed,          ALWAYS,       Mode.SB, Change.StandBy,     // [27]
  ON_MISSION,          Shared.CabClosed,          ALWAYS,       Mode.SB, Change.MissionEnds, // [28]
  SB,                  Shared.CabClosed,          ALWAYS,       Mode.SB, Change.Desk,        // 5.4
  TR,                  Shared.CabClosed,          ALWAYS,       Mode.TR, Change.TripDesk,    // 4.4.13
  NL,                  Shared.Leading,            If.AtRest,    Mode.SB, Change.MissionEnds, // [47]
  SB,                  Request.Sleeping,          ALWAYS,       Mode.SL, Change.Guided,      // [14]
  SL,                  Request.SleepingEnds,      ALWAYS,       Mode.SB, Change.StandBy,     // [3]
  SB | SH,             Request.NonLeadingChosen,  ALWAYS,       Mode.NL, Change.Guided,      // [46]
  WITH_AUTHORITY | SR, Request.NonLeadingChosen,  ALWAYS,       Mode.NL, Change.LeadEnds,    // [46]
  ATTENDED,            Request.ShuntingChosen,    ALWAYS,       Mode.SH, Change.Shunting,    // [5]
  ATTENDED,            Request.ShuntingGranted,   ALWAYS,       Mode.SH, Change.Shunting,    // [6]
  SH,                  Request.ShuntingEnds,      ALWAYS,       Mode.SB, Change.StandBy,     // [19]
  SB | PT,             Request.StartInSr,         ALWAYS,       Mode.SR, Change.Staff,       // [8]
  SB,                  Request.StartInUn,         ALWAYS,       Mode.UN, Change.NoRoute,     // [60]
  PT,                  Request.StartInUn,         ALWAYS,       Mode.UN, Change.NoRoute,     // not in 4.6.2
  WITH_AUTHORITY,      Request.Override,          ALWAYS,       Mode.SR, Change.Staff,       // [37]
  SB | PT,             Request.Override,          ALWAYS,       Mode.SR, Change.Staff,       // [37]
  WITH_AUTHORITY,      Request.Reversing,         ALWAYS,       Mode.RV, Change.Reversing,   // [59]
  WITH_AUTHORITY | SR, Request.Level0,            ALWAYS,       Mode.UN, Change.NoRoute,     // [21]
  UN,                  Request.LevelWithOverride, ALWAYS,       Mode.SR, Change.Staff,       // [44], [45]
  ATTENDED,            Request.Authority,         ALWAYS,       Mode.FS, Change.Authority,   // [10], [25], [31], [32]
  ATTENDED,            Request.OnSightArea,       ALWAYS,       Mode.OS, Change.Authority,   // [15], [34], [40], [73]
  ATTENDED,            Request.LimitedArea,       ALWAYS,       Mode.LS, Change.Authority,   // [70] to [72], [74]
  ATTENDED,            Request.ShuntingArea,      ALWAYS,       Mode.SH, Change.Shunting,    // [50], [51], [61]
  TRAIN_RUN | SB | SH, Request.Trip,              ALWAYS,       Mode.TR, Change.NoRoute,     // 4.6.2, row TR
  TR,                  Request.TripAcknowledged,  If.Level1Or2, Mode.PT, Change.NoRoute,     // [7]
  TR,                  Request.TripAcknowledged,  If.TrainData, Mode.UN, Change.NoRoute,     // [62]
  TR,                  Request.TripAcknowledged,  ALWAYS,       Mode.SH, Change.Shunting,    // [68]
  ANY,                 Shared.Isolation,          ALWAYS,       Mode.IS, Change.None,        // [1]
  ANY,                 Shared.SystemFault,        ALWAYS,       Mode.SF, Change.None,        // [13]
  END,
]);

const enum Forget {
  /** The offer of SR or UN after Start */
  Offer = 1,
  /** The mode's own speed and distance, a wanted acknowledgement, how far the train has rolled, a request for an MA */
  Terms = 2,
  /** The override, and the list of balises for SR */
  Override = 4,
  /** Authority, mode profile, linking, loop, gradients, speeds, crossings, route suitability, and data for level 1 */
  Route = 8,
  /** The reversing area and its supervision */
  Reversing = 16,
  /** The list of balises for SH */
  ShuntingGroups = 32,
  /** Temporary restrictions, adhesion, track conditions, texts, emergency stops, and an announced level or RBC */
  Orders = 64,
  /** The confirmed train data, which stay as the proposal */
  TrainData = 128,
  /** The driver's other entries, which stay as proposals, and a request for SH */
  Entries = 256,
  /** The mission, whose end is reported to each RBC */
  Mission = 512,
}

const TERMS = Forget.Offer | Forget.Terms;
const ROUTE = TERMS | Forget.Route;
const RUN = ROUTE | Forget.Orders | Forget.TrainData;
const PERMISSIONS = Forget.Override | Forget.Reversing | Forget.ShuntingGroups;

const FORGETTINGS = memory.data<i32>([
  // change           forgets                                                       clause
  Change.None,        0,                                                         // 4.4.3, 4.4.5
  Change.Desk,        Forget.Offer | Forget.TrainData | Forget.Entries,          // 5.4
  Change.TripDesk,    Forget.Entries,                                            // 5.4
  Change.Authority,   TERMS | Forget.Override,                                   // 4.10
  Change.Staff,       ROUTE | Forget.Reversing | Forget.ShuntingGroups,          // 4.10
  Change.Reversing,   ROUTE | Forget.Override | Forget.ShuntingGroups,           // 4.10
  Change.NoRoute,     ROUTE | PERMISSIONS,                                       // 4.10
  Change.Shunting,    RUN | Forget.Override | Forget.Reversing | Forget.Mission, // 4.10, 5.5
  Change.Guided,      RUN | PERMISSIONS,                                         // 4.10
  Change.LeadEnds,    RUN | PERMISSIONS | Forget.Mission,                        // 4.10, 5.5
  Change.StandBy,     RUN | PERMISSIONS | Forget.Entries,                        // 4.10
  Change.MissionEnds, RUN | PERMISSIONS | Forget.Entries | Forget.Mission,       // 4.10, 5.5
]);

/** Also for a train that faces the other way, since it can place none of this any more. */
export function forgetRoute(): void {
  authority.forget();
  linking.forget();
  loopWatch.forget();
  modeProfile.forgetFrom(-FAR_MM);
  gradientProfile.forget();
  speedCoverage.forget();
  restrictions.removeFrom(Source.Line);
  restrictions.removeFrom(EtcsSource.AxleLoad);
  restrictions.removeFrom(EtcsSource.Signal);
  restrictions.removeFrom(EtcsSource.Zone);
  zones.removeFrom(ROUTE_ZONES);
  earlyData.forget();
}

function forgetOrders(): void {
  restrictions.clear();
  zones.removeFrom(ALL_ZONES);
  adhesion.choose(false);
  forgetTexts();
  levels.forget();
  authority.forgetEmergencyStops();
  sessions.forgetHandover();
}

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
    return condition == If.Level1Or2 ? onboard.level != Level.L0 : trainData.isValid;
  }

  detailOf(request: i32): i32 {
    return request == Request.Trip ? onboard.tripDetail : 0;
  }

  forget(records: Forget): void {
    if (records & Forget.Offer) modeTerms.withdrawOffer();
    if (records & Forget.Terms) {
      modeTerms.forget();
      movement.restart();
      reports.noteAuthority();
    }
    if (records & Forget.Override) {
      overriding.forget();
      staffResponsibleGroups.forget();
    }
    if (records & Forget.Route) forgetRoute();
    if (records & Forget.Reversing) reversing.forget();
    if (records & Forget.ShuntingGroups) shuntingGroups.forget();
    if (records & Forget.Orders) forgetOrders();
    if (records & Forget.TrainData) trainData.invalidate();
    if (records & Forget.Entries) mission.begin();
    if (records & Forget.Mission) sessions.sendToAll(Due.EndOfMission);
  }
}

/** Call after a shared rule that raises a request by itself. */
export function settleMode(): void {
  modes.settle<Tables>(changetype<Tables>(memory.data(1)));
}

/** Raises a request and settles it at once. `reason` goes into the record of the change. */
export function requestMode(request: i32, reason: i32): void {
  modes.raise(request, reason);
  settleMode();
}
