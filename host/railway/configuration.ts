// Turns a vehicle file into the configuration that the firmware reads. See docs/layouts/configuration.md.
import { kmhToMmS, roundDown, roundUp } from '../base/units.js';
import {
  Fitted, Section, VehicleSettings, type Brake as BrakeRecord, type BrakeModel,
} from '../generated/configuration.js';
import type { Message } from '../protocol/frames/messages.js';
import {
  antennaToFrontM, decelerationSteps, rotatingMassPercent, wheelDiametersMm, type Brake, type Brakes, type Vehicle,
} from './vehicle.js';

function writeBrake(record: BrakeRecord, brake: Brake): void {
  const steps = decelerationSteps(brake);
  record.buildUpMs = roundUp(brake.build_up_s * 1000);
  record.stepCount = steps.length;
  steps.forEach(({ from_kmh, ms2 }, index) => {
    // The weaker of two steps gets the fraction of a millimetre a second at their border.
    const isWeaker = ms2 < (steps[index - 1]?.ms2 ?? Infinity);
    record.steps(index).fromMmS = (isWeaker ? roundDown : roundUp)(from_kmh / 0.0036);
    record.steps(index).decelerationUmS2 = roundDown(ms2 * 1e6);
  });
}

function writeBrakes(record: BrakeModel, { emergency, service }: Brakes): void {
  writeBrake(record.emergency, emergency);
  writeBrake(record.service, service);
}

export function vehicleSection(vehicle: Vehicle): Message {
  const settings = new VehicleSettings();
  settings.cycleUs = Math.round(vehicle.cycle_ms * 1000);
  settings.lengthMm = roundUp(vehicle.length_m * 1000);
  settings.maxSpeedMmS = kmhToMmS(vehicle.max_speed_kmh);
  settings.setAntennaToFrontMm(0, Math.round(antennaToFrontM(vehicle, 'a') * 1000));
  settings.setAntennaToFrontMm(1, Math.round(antennaToFrontM(vehicle, 'b') * 1000));
  settings.rotatingMassUphillPermille = roundUp(rotatingMassPercent(vehicle).uphill * 10);
  settings.rotatingMassDownhillPermille = roundDown(rotatingMassPercent(vehicle).downhill * 10);
  settings.tractionUmS2 = roundUp(vehicle.traction.acceleration_ms2 * 1e6);
  settings.tractionCutOffMs = roundUp(vehicle.traction.cut_off_s * 1000);
  wheelDiametersMm(vehicle).forEach((diameterMm, sensor) => {
    settings.wheels(sensor).pulseNm = Math.round((Math.PI * diameterMm * 1e6) / vehicle.wheels.pulses_per_turn);
  });
  settings.brakeModelCount = vehicle.brake_models.length;
  vehicle.brake_models.forEach((model, index) => writeBrakes(settings.brakeModels(index), model));
  if (vehicle.train_line) settings.fitted |= Fitted.TrainLine;
  if (vehicle.effort_contacts?.includes('braking')) settings.fitted |= Fitted.Braking;
  if (vehicle.effort_contacts?.includes('traction')) settings.fitted |= Fitted.Traction;
  if (vehicle.rack) {
    settings.hasRack = 1;
    writeBrakes(settings.rackBrakes, vehicle.rack);
  }
  return { type: Section.Vehicle, channel: 0, payload: settings.bytes };
}
