// The brake commands that do not come from speed monitoring, and the release of the emergency brake (SUBSET-026
// 3.14.1).
import { EventKind, Reason } from '../../generated/events';
import { Juridical, Lamp, Output } from '../../generated/frames';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { reactions } from '../../supervision/reactions';
import { onboard } from './onboard';

/** Each holds the service brake for as long as it lasts. */
export const enum Demand {
  TrackFault = 1, RadioSilence = 2, ModeChange = 4, LevelChange = 8, Text = 16, NonLeading = 32, TrainData = 64,
  PostTrip = 128,
}

@unmanaged
class Brakes {
  private demands: i32;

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
    onboard.shownReason = isWanted ? reason : Reason.None;
    if (isWanted) record(EventKind.ServiceBrake, reason, detail);
    else if (this.demands == 0) record(EventKind.BrakeReleased, reason, detail);
  }

  applyEmergency(reason: i32, detail: i32 = 0): void {
    if (!reactions.isEmergencyBraking) onboard.shownReason = reason;
    reactions.applyEmergencyBrake(reason, detail);
  }

  releaseEmergency(reason: i32): void {
    if (reactions.isEmergencyBraking) onboard.shownReason = Reason.None;
    reactions.releaseEmergencyBrake(reason);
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

export const brakes = changetype<Brakes>(memory.data(offsetof<Brakes>()));
