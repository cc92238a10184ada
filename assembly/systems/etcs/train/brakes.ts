// The brake commands that do not come from speed monitoring, and the release of the emergency brake (SUBSET-026
// 3.14.1).
import { EtcsReason } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Juridical, Lamp, Output } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { output } from '../../../io/output';
import { odometer } from '../../../odometry/odometer';
import { UNLIMITED_MM_S } from '../../../supervision/kinematics';
import { reactions } from '../../../supervision/reactions';
import { BrakeKind, train } from '../../../supervision/train';
import { onboard } from './onboard';

/** Each holds the service brake for as long as it lasts. */
export const enum Demand {
  TrackFault = 1, RadioSilence = 2, ModeChange = 4, LevelChange = 8, Text = 16, NonLeading = 32, TrainData = 64,
  PostTrip = 128,
}

/** What holds the emergency brake on. The first two can end while the train moves. */
export const enum Hold { Speed = 1, ReversingDistance = 2, UntilRest = 4 }

/** A service brake that has built up takes at least this much speed away in this time. */
const LEAST_SLOWING_MM_S = 100;
const SLOWING_MS = 3000;
/** A train may have begun to roll without a wheel pulse to show it. A brake that has built up stops it in this time. */
const SETTLING_MS = 700;

function longestLeadMs(kind: BrakeKind): i32 {
  return max(train.leadMs(kind, false), train.leadMs(kind, true));
}

@unmanaged
class Brakes {
  /** When the effect of the service brake is next judged, against `judgedMmS`; zero while it is not demanded. */
  private judgesAtMs: i64;
  /** From then on the emergency brake has acted for long enough to believe a standstill. */
  private actsAtMs: i64;
  private judgedMmS: i32;
  private demands: i32;
  private holds: i32;

  forget(): void {
    zero<Brakes>(this);
    reactions.clear();
  }

  isDemanded(demand: Demand): bool {
    return (this.demands & demand) != 0;
  }

  demandService(demand: Demand, isWanted: bool, reason: i32, detail: i32 = 0): void {
    if (isWanted == this.isDemanded(demand)) return;
    this.demands ^= demand;
    onboard.show(isWanted ? reason : Reason.None);
    if (isWanted) record(EventKind.ServiceBrake, reason, detail);
    else if (this.demands == 0) record(EventKind.BrakeReleased, reason, detail);
  }

  /** 3.14.1.2: no input tells that the service brake has failed, so the speed must show that it works. */
  superviseService(): void {
    if (this.demands == 0 || odometer.isStandstill) {
      this.judgesAtMs = 0;
    } else if (this.judgesAtMs == 0) {
      this.judgesAtMs = clock.nowMs + longestLeadMs(BrakeKind.Service);
      this.judgedMmS = UNLIMITED_MM_S;
    } else if (clock.nowMs >= this.judgesAtMs) {
      if (odometer.speedMmS > this.judgedMmS - LEAST_SLOWING_MM_S) this.applyEmergency(EtcsReason.ServiceBrakeFailed);
      this.judgesAtMs = clock.nowMs + SLOWING_MS;
      this.judgedMmS = odometer.speedMmS;
    }
  }

  applyEmergency(reason: i32, detail: i32 = 0, hold: Hold = Hold.UntilRest): void {
    if (this.holds == 0) {
      onboard.show(reason);
      this.actsAtMs = clock.nowMs + longestLeadMs(BrakeKind.Emergency) + SETTLING_MS;
    }
    this.holds |= hold;
    reactions.applyEmergencyBrake(reason, detail);
  }

  /** The emergency brake ends unless something else holds it too. */
  endHold(hold: Hold): void {
    if (this.holds == hold) this.releaseEmergency(Reason.SpeedRespected);
    this.holds &= ~hold;
  }

  releaseEmergency(reason: i32): void {
    if (this.holds != 0) onboard.show(Reason.None);
    this.holds = 0;
    reactions.releaseEmergencyBrake(reason);
  }

  get hasStoppedTrain(): bool {
    return odometer.isStandstill && clock.nowMs >= this.actsAtMs;
  }

  get isBraking(): bool {
    return this.demands != 0 || reactions.isServiceBraking || reactions.isEmergencyBraking;
  }

  writeOutputs(): void {
    reactions.writeOutputs();
    if (this.demands == 0) return;
    output.outputs &= ~(Output.ServiceReleased | Output.TractionAllowed);
    output.juridical |= Juridical.ServiceBrake;
    output.lamps |= Lamp.ServiceBrake;
  }
}

export const brakes = changetype<Brakes>(memory.data(offsetof<Brakes>(), 8));
