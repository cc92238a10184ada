// The train as the supervision sees it: the vehicle's settings and what the driver confirmed.
import { Brake, BrakeModel } from '../generated/configuration';
import { longestCycleUs } from '../io/clock';
import { vehicle } from '../io/configuration';
import { larger } from '../odometry/compact';
import { gainMmS } from './kinematics';

export const enum BrakeKind { Emergency, Service }

/** A brake that leaves less than this on a slope does not hold the train there. */
export const LEAST_DECELERATION_UM_S2 = 10_000;

@unmanaged
class Train {
  lengthMm: i32;
  private model: BrakeModel;
  /** From passing a curve until the brake output has changed: one late cycle to notice, one more to compute. */
  latencyMs: i32;
  /** What full traction adds until a brake command has cut it. */
  tractionGainMmS: i32;

  set(lengthMm: i32, model: BrakeModel): void {
    this.lengthMm = lengthMm;
    this.model = model;
    // Rounded up: a longer delay brakes earlier.
    this.latencyMs = (longestCycleUs() + vehicle.cycleUs + 999) / 1000;
    this.tractionGainMmS = gainMmS(vehicle.tractionUmS2, this.latencyMs + vehicle.tractionCutOffMs);
  }

  /** ZBMS 18.5.4: the brake model follows the regime of the track under the train. */
  brake(kind: BrakeKind, isRack: bool): Brake {
    const model = isRack && vehicle.hasRack != 0 ? vehicle.rackBrakes : this.model;
    return kind == BrakeKind.Emergency ? model.emergency : model.service;
  }

  /** From passing a curve until the brake has its full force and traction is off. */
  leadMs(kind: BrakeKind, isRack: bool): i32 {
    return this.latencyMs + larger(this.brake(kind, isRack).buildUpMs, vehicle.tractionCutOffMs);
  }
}

export const train = changetype<Train>(memory.data(offsetof<Train>()));
