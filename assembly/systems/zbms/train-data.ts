// Entering and changing the train data (17.3.1, 18.1.3, 18.1.4).
import { EventKind, Reason } from '../../generated/events';
import { ZbmsOption } from '../../generated/zbms';
import { vehicle } from '../../io/configuration';
import { record } from '../../io/events';
import { copy, zero } from '../../io/memory';
import { larger, smaller } from '../../odometry/compact';
import { monitor } from '../../supervision/monitor';
import { profile } from '../../supervision/profile';
import { modes } from '../../unit/mode-machine';
import { area } from './area';
import { Request } from './requests';
import { MAX_ADHESION_MM_S, hasOption, settings } from './settings';
import { Area } from './track-message';

export const enum Question { None, BrakeModel, Length, MaxSpeed, Supervision }

const MAX_LENGTH_MM = 4_000_000;
const SPEED_STEP_KMH = 5;

@unmanaged
export class Answers {
  brakeModel: i32;
  lengthMm: i32;
  maxSpeedKmh: i32;
  isPointSupervision: bool;
}

const confirmed = changetype<Answers>(memory.data(offsetof<Answers>(), 4));
/** What the display proposes. It takes effect only once every question is answered. */
export const proposed = changetype<Answers>(memory.data(offsetof<Answers>(), 4));

function topSpeedMmS(): i32 {
  return smaller(vehicle.maxSpeedMmS, MAX_ADHESION_MM_S);
}

/** Rounded up, so that the vehicle's own top speed is not lost to the display's whole numbers. */
function topSpeedKmh(): i32 {
  return (topSpeedMmS() * 9 + 2499) / 2500;
}

/** Stays put where a step would leave the range. */
function stepped(value: i32, step: i32, lowest: i32, highest: i32): i32 {
  return value + step >= lowest && value + step <= highest ? value + step : value;
}

@unmanaged
class TrainData {
  question: Question;
  maxSpeedMmS: i32;
  isValid: bool;
  private hasChosenSupervision: bool;

  powerOn(): void {
    zero<TrainData>(this);
    zero<Answers>(confirmed);
    confirmed.lengthMm = vehicle.lengthMm;
    confirmed.maxSpeedKmh = topSpeedKmh();
    this.apply();
  }

  invalidate(): void {
    this.isValid = false;
    this.abandon();
  }

  open(): void {
    copy<Answers>(proposed, confirmed);
    proposed.isPointSupervision = area.isPoint;
    this.question = Question.BrakeModel;
  }

  abandon(): void {
    this.question = Question.None;
  }

  /** `sense` is +1 or -1. */
  change(sense: i32): void {
    if (this.question == Question.BrakeModel) {
      proposed.brakeModel = stepped(proposed.brakeModel, sense, 0, vehicle.brakeModelCount - 1);
    } else if (this.question == Question.Length) {
      proposed.lengthMm = stepped(proposed.lengthMm, sense * settings.lengthStepMm, 1000, MAX_LENGTH_MM);
    } else if (this.question == Question.MaxSpeed) {
      // To the next multiple of the step in that sense.
      const nextKmh = ((proposed.maxSpeedKmh + (sense > 0 ? SPEED_STEP_KMH : -1)) / SPEED_STEP_KMH) * SPEED_STEP_KMH;
      proposed.maxSpeedKmh = smaller(larger(nextKmh, SPEED_STEP_KMH), topSpeedKmh());
    } else {
      proposed.isPointSupervision = !proposed.isPointSupervision;
    }
  }

  private isAsked(question: Question): bool {
    if (question == Question.Length) return settings.lengthStepMm != 0;
    if (question == Question.MaxSpeed) return hasOption(ZbmsOption.EnterMaxSpeed);
    return hasOption(ZbmsOption.EnterSupervision) && (!this.hasChosenSupervision || area.is(Area.Doubtful));
  }

  enter(): void {
    if (this.question == Question.Supervision) {
      this.hasChosenSupervision = true;
      area.choose(proposed.isPointSupervision ? Area.Point : Area.Continuous, true);
    }
    for (let next = this.question + 1; next <= Question.Supervision; next++) {
      this.question = next;
      if (this.isAsked(next)) return;
    }
    this.abandon();
    copy<Answers>(confirmed, proposed);
    this.isValid = true;
    this.apply();
    record(EventKind.Driver, Reason.TrainData, confirmed.lengthMm / 1000);
    if (area.is(Area.Unstated)) area.choose(hasOption(ZbmsOption.StartsInPoint) ? Area.Point : Area.Continuous, false);
    modes.raise(Request.TrainData, Reason.TrainData);
  }

  private apply(): void {
    // Rounded down.
    this.maxSpeedMmS = smaller((confirmed.maxSpeedKmh * 2500) / 9, topSpeedMmS());
    profile.changeTrain(confirmed.lengthMm, vehicle.brakeModels(confirmed.brakeModel));
    monitor.setLeadTimes(settings.warningLeadMs, settings.permittedLeadMs);
  }
}

export const trainData = changetype<TrainData>(memory.data(offsetof<TrainData>(), 4));
