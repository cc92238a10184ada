// The configuration, which arrives in the power-on frame and is checked before anything relies on it.
import {
  Brake, BrakeModel, CONFIGURATION_HEADER_BYTES, CONFIGURATION_VERSION, ConfigurationHeader, Section,
  VEHICLE_SETTINGS_BYTES, VehicleSettings,
} from '../generated/configuration';
import { InputMessage } from '../generated/frames';
import { firstMessage } from './input';
import { findMessage, holdsWholeMessages } from './messages';
import { isSealed } from './sealed';

export const vehicle = changetype<VehicleSettings>(memory.data(VEHICLE_SETTINGS_BYTES, 4));

/** The configuration in this frame, if there is an intact one. */
export function findConfiguration(): ConfigurationHeader | null {
  const message = firstMessage(InputMessage.Configuration);
  if (message == null || message.lengthBytes < CONFIGURATION_HEADER_BYTES) return null;
  const header = changetype<ConfigurationHeader>(message.payload);
  const isIntact = header.version == CONFIGURATION_VERSION && header.lengthBytes == message.lengthBytes &&
    isSealed(message.payload, message.lengthBytes) &&
    holdsWholeMessages(message.payload + CONFIGURATION_HEADER_BYTES, message.end);
  return isIntact ? header : null;
}

/** Copies a section into `settings`. False if it is missing, has another length or holds a value out of range. */
export function loadSection<T>(configuration: ConfigurationHeader, type: Section, settings: T, lengthBytes: i32): bool {
  const start = changetype<usize>(configuration);
  const section = findMessage(type, start + CONFIGURATION_HEADER_BYTES, start + <usize>configuration.lengthBytes);
  if (section == null || section.lengthBytes != lengthBytes) return false;
  memory.copy(changetype<usize>(settings), section.payload, lengthBytes);
  return settings.isInRange();
}

function isBrakeValid(brake: Brake): bool {
  if (brake.stepCount == 0 || brake.steps(0).fromMmS != 0) return false;
  for (let step = 1; step < brake.stepCount; step++) {
    if (brake.steps(step).fromMmS <= brake.steps(step - 1).fromMmS) return false;
  }
  return true;
}

function isBrakeModelValid(model: BrakeModel): bool {
  return isBrakeValid(model.emergency) && isBrakeValid(model.service);
}

export function loadVehicle(configuration: ConfigurationHeader): bool {
  if (!loadSection<VehicleSettings>(configuration, Section.Vehicle, vehicle, VEHICLE_SETTINGS_BYTES)) return false;
  for (let model = 0; model < vehicle.brakeModelCount; model++) {
    if (!isBrakeModelValid(vehicle.brakeModels(model))) return false;
  }
  return vehicle.hasRack == 0 || isBrakeModelValid(vehicle.rackBrakes);
}
