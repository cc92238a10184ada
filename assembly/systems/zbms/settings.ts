// The operator's settings, and the tolerances that they give a speed (18.5.4, 18.13, 18.14).
import { ConfigurationHeader, Section } from '../../generated/configuration';
import { ZBMS_SETTINGS_BYTES, ZbmsOption, ZbmsSettings } from '../../generated/zbms';
import { loadSection } from '../../io/configuration';
import { smaller } from '../../odometry/compact';
import { SpeedLimit, scratchLimit } from '../../supervision/speed-limit';

/** 7.5: 160 km/h by adhesion and 40 km/h on the rack. */
export const MAX_ADHESION_MM_S = 44_444;
export const MAX_RACK_MM_S = 11_111;

export const settings = changetype<ZbmsSettings>(memory.data(ZBMS_SETTINGS_BYTES, 4));

export function loadSettings(configuration: ConfigurationHeader): bool {
  return loadSection<ZbmsSettings>(configuration, Section.Zbms, settings, ZBMS_SETTINGS_BYTES) &&
    settings.warningToleranceMmS <= settings.serviceToleranceMmS &&
    settings.serviceToleranceMmS <= settings.emergencyToleranceMmS &&
    settings.rackWarningPermille <= settings.rackServicePermille &&
    settings.rackServicePermille <= settings.rackEmergencyPermille &&
    settings.approachWarningMmS <= settings.approachEmergencyMmS &&
    settings.warningLeadMs <= settings.permittedLeadMs;
}

export function hasOption(option: ZbmsOption): bool {
  return (settings.options & option) != 0;
}

/** Rounded down, so that the unit acts earlier. */
function rackToleranceMmS(speedMmS: i32, permille: i32): i32 {
  return (speedMmS * permille) / 1000;
}

/** The result is good until the next call. */
export function limitOf(speedMmS: i32, isRack: bool): SpeedLimit {
  if (!isRack) {
    return scratchLimit.set(
      speedMmS,
      settings.warningToleranceMmS,
      settings.serviceToleranceMmS,
      settings.emergencyToleranceMmS,
    );
  }
  return scratchLimit.set(
    speedMmS,
    rackToleranceMmS(speedMmS, settings.rackWarningPermille),
    rackToleranceMmS(speedMmS, settings.rackServicePermille),
    rackToleranceMmS(speedMmS, settings.rackEmergencyPermille),
  );
}

/** 18.13: only the warning and the emergency curve are supervised, so the service curve coincides with the latter. */
export function approachLimitOf(speedMmS: i32, isRack: bool): SpeedLimit {
  let warningMmS = settings.approachWarningMmS;
  let emergencyMmS = settings.approachEmergencyMmS;
  if (isRack) {
    warningMmS = smaller(warningMmS, rackToleranceMmS(speedMmS, settings.rackWarningPermille));
    emergencyMmS = smaller(emergencyMmS, rackToleranceMmS(speedMmS, settings.rackEmergencyPermille));
  }
  return scratchLimit.set(speedMmS, warningMmS, emergencyMmS, emergencyMmS);
}
