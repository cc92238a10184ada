// The train that runs in a scenario: the vehicle with the train data that the driver enters.
import type { Scenario } from './scenario.js';
import type { Brakes, Vehicle } from './vehicle.js';

export interface Consist {
  vehicle: Vehicle;
  lengthM: number;
  maxSpeedKmh: number;
  brakeModelIndex: number;
  adhesionBrakes: Brakes;
  /** The adhesion brakes, on a vehicle without a cog wheel. */
  rackBrakes: Brakes;
}

export function consistOf(vehicle: Vehicle, trainData: Partial<Scenario['train_data']> = {}): Consist {
  const brakeModelIndex = Math.max(0, vehicle.brake_models.findIndex(({ name }) => name === trainData.brake_model));
  const adhesionBrakes = vehicle.brake_models[brakeModelIndex] as Brakes;
  return {
    vehicle,
    lengthM: trainData.length_m ?? vehicle.length_m,
    maxSpeedKmh: trainData.max_speed_kmh ?? vehicle.max_speed_kmh,
    brakeModelIndex,
    adhesionBrakes,
    rackBrakes: vehicle.rack ?? adhesionBrakes,
  };
}
