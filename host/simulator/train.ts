// The train's physics, in floating point and sharing nothing with the firmware's curves. It is the worst train that
// the vehicle file allows: no running resistance, and brakes that give exactly what is guaranteed, as late as allowed.
import { kmhToMs } from '../base/units.js';
import type { Consist } from '../railway/consist.js';
import type { Route } from '../railway/route.js';
import { antennaToFrontM, decelerationSteps, rotatingMassPercent, type Brake } from '../railway/vehicle.js';
import { TerrainProbe } from './terrain.js';

const GRAVITY_MS2 = 9.81;
/** A lighter brake than this does not make a wheel slide, even on a wet rail. */
const SLIDING_FROM_MS2 = 0.2;

class BrakeForce {
  readonly buildUpS: number;
  private readonly steps: { fromMs: number; ms2: number }[];

  constructor(brake: Brake) {
    this.buildUpS = brake.build_up_s;
    this.steps = decelerationSteps(brake).map(({ from_kmh, ms2 }) => ({ fromMs: kmhToMs(from_kmh), ms2 }));
  }

  at(speedMs: number): number {
    let found = 0;
    for (const step of this.steps) if (step.fromMs <= speedMs) found = step.ms2;
    return found;
  }
}

/** A command that takes effect after a delay, and ends at once. */
class DelayedCommand {
  private waitS = 0;

  /** The share of this step during which it is in effect. */
  advance(isCommanded: boolean, delayS: number, stepS: number): number {
    if (!isCommanded) {
      this.waitS = delayS;
      return 0;
    }
    const waitedS = Math.min(this.waitS, stepS);
    this.waitS -= waitedS;
    return 1 - waitedS / stepS;
  }
}

export interface BrakeOutputs { emergency: boolean; service: boolean; tractionCut: boolean }

export class Train {
  /** Position of the end with cab A, which faces up. */
  endAM = 0;
  /** Positive going up. */
  velocityMs = 0;
  /** 1 while the driver faces up, -1 while facing down. */
  facing: 1 | -1;
  /** From -1, full service brake, to 1, full traction. */
  lever = -1;
  /** -1 to pull backwards. */
  reverser: 1 | -1 = 1;
  isOnRack = false;
  /** The vehicle is switched to rack operation. */
  isInRackRegime = false;
  /** What the brakes and the motors gave in the last step. */
  brakeMs2 = 0;
  tractionMs2 = 0;
  /** Share of its guaranteed force that the emergency brake gives. */
  emergencyShare = 1;
  readonly lengthM: number;
  /** Towards higher positions. */
  private gravityMs2 = 0;
  private hasCogBrakes = false;
  private readonly gravityPerHeightM: { uphill: number; downhill: number };
  private readonly antennaBehindM: { a: number; b: number };
  private probes: [TerrainProbe, TerrainProbe];
  private readonly forces: Record<'adhesion' | 'rack', Record<'emergency' | 'service', BrakeForce>>;
  private readonly emergency = new DelayedCommand();
  private readonly service = new DelayedCommand();
  private readonly tractionCut = new DelayedCommand();
  private readonly traction: { acceleration_ms2: number; cut_off_s: number };

  constructor(
    { vehicle, lengthM, adhesionBrakes, rackBrakes }: Consist, upRoute: Route, frontM: number, facing: 1 | -1,
  ) {
    this.lengthM = lengthM;
    this.facing = facing;
    this.endAM = facing === 1 ? frontM : frontM + lengthM;
    this.traction = vehicle.traction;
    const perHeightM = (percent: number): number => GRAVITY_MS2 / lengthM / (1 + percent / 100);
    const { uphill, downhill } = rotatingMassPercent(vehicle);
    this.gravityPerHeightM = { uphill: perHeightM(uphill), downhill: perHeightM(downhill) };
    this.antennaBehindM = { a: antennaToFrontM(vehicle, 'a'), b: lengthM - antennaToFrontM(vehicle, 'b') };
    this.probes = [new TerrainProbe(upRoute), new TerrainProbe(upRoute)];
    this.forces = {
      adhesion: {
        emergency: new BrakeForce(adhesionBrakes.emergency), service: new BrakeForce(adhesionBrakes.service),
      },
      rack: { emergency: new BrakeForce(rackBrakes.emergency), service: new BrakeForce(rackBrakes.service) },
    };
    this.feelTrack();
  }

  /** The points have moved. The track under the train is the same as before. */
  follow(upRoute: Route): void {
    this.probes = [new TerrainProbe(upRoute), new TerrainProbe(upRoute)];
    this.feelTrack();
  }

  get frontM(): number {
    return this.facing === 1 ? this.endAM : this.endAM - this.lengthM;
  }

  /** The front as a distance along the route that the driver faces. */
  get alongM(): number {
    return this.facing * this.frontM;
  }

  get speedMs(): number {
    return Math.abs(this.velocityMs);
  }

  get antennaAM(): number {
    return this.endAM - this.antennaBehindM.a;
  }

  get antennaBM(): number {
    return this.endAM - this.antennaBehindM.b;
  }

  /** Cog wheels brake against the rack's teeth, so the running wheels then need no adhesion. */
  get canSlide(): boolean {
    return !this.hasCogBrakes && this.brakeMs2 >= SLIDING_FROM_MS2 && this.velocityMs !== 0;
  }

  private get brakes(): Record<'emergency' | 'service', BrakeForce> {
    return this.hasCogBrakes ? this.forces.rack : this.forces.adhesion;
  }

  /** The motors can climb any slope, and never add more than their rated acceleration to that. */
  private get fullTractionMs2(): number {
    return this.traction.acceleration_ms2 + Math.max(0, -this.gravityMs2 * this.facing * this.reverser);
  }

  /** The lever position that comes closest to an acceleration in the direction of the reverser. */
  leverFor(accelerationMs2: number): number {
    const neededMs2 = accelerationMs2 - this.gravityMs2 * this.facing * this.reverser;
    return neededMs2 >= 0
      ? Math.min(1, neededMs2 / this.fullTractionMs2)
      : Math.max(-1, neededMs2 / this.brakes.service.at(this.speedMs));
  }

  private feelTrack(): void {
    const upper = this.probes[0];
    const lower = this.probes[1];
    upper.moveTo(this.endAM);
    lower.moveTo(this.endAM - this.lengthM);
    const dropM = lower.heightM - upper.heightM;
    const { downhill, uphill } = this.gravityPerHeightM;
    this.gravityMs2 = dropM * (dropM * this.facing > 0 ? downhill : uphill);
    this.isOnRack = upper.rackM > lower.rackM;
  }

  /**
   * The cog wheels brake in the rack regime, while any part of the train is on the rack. A train that runs off a rack
   * changes over vehicle by vehicle, so those still on it keep their brakes (ZBMS 18.8).
   */
  private engageCogs(): void {
    const isRunningOff = this.hasCogBrakes && !this.probes[this.facing === 1 ? 0 : 1].isRack;
    this.hasCogBrakes = this.isOnRack && (this.isInRackRegime || isRunningOff);
  }

  /** The brakes share their friction, so the strongest demand counts. */
  private brakingMs2(outputs: BrakeOutputs, stepS: number): number {
    const { emergency, service } = this.brakes;
    const emergencyShare = this.emergency.advance(outputs.emergency, emergency.buildUpS, stepS) * this.emergencyShare;
    const serviceShare = Math.max(this.service.advance(outputs.service, service.buildUpS, stepS), -this.lever);
    // At rest the driver's full brake includes the parking brake.
    if (this.velocityMs === 0 && this.lever === -1) return Infinity;
    return Math.max(
      emergencyShare > 0 ? emergencyShare * emergency.at(this.speedMs) : 0,
      serviceShare > 0 ? serviceShare * service.at(this.speedMs) : 0,
    );
  }

  /** Returns the distance moved, positive going up. */
  advance(outputs: BrakeOutputs, stepS: number): number {
    this.engageCogs();
    const brakingMs2 = this.brakingMs2(outputs, stepS);
    const cutShare = this.tractionCut.advance(outputs.tractionCut || outputs.emergency, this.traction.cut_off_s, stepS);
    const tractionMs2 = this.lever > 0 ? this.lever * (1 - cutShare) * this.fullTractionMs2 : 0;
    this.brakeMs2 = brakingMs2;
    this.tractionMs2 = tractionMs2;
    const pushMs2 = this.gravityMs2 + tractionMs2 * this.facing * this.reverser;
    const beforeMs = this.velocityMs;
    if (beforeMs === 0 && Math.abs(pushMs2) <= brakingMs2) return 0;

    const accelerationMs2 = pushMs2 - Math.sign(beforeMs || pushMs2) * brakingMs2;
    const afterMs = beforeMs + accelerationMs2 * stepS;
    const comesToRest = afterMs * beforeMs < 0;
    this.velocityMs = comesToRest ? 0 : afterMs;
    const movedM = comesToRest ? (-beforeMs * beforeMs) / (2 * accelerationMs2) : ((beforeMs + afterMs) / 2) * stepS;
    this.endAM += movedM;
    this.feelTrack();
    return movedM;
  }
}
