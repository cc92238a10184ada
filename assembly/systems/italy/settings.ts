// The settings of SCMT and SSC, and which of the two the unit runs.
import { ConfigurationHeader, Section } from '../../generated/configuration';
import { System } from '../../generated/frames';
import { ITALY_SETTINGS_BYTES, ItalySettings } from '../../generated/italy';
import { loadSection } from '../../io/configuration';
import { SpeedLimit, scratchLimit } from '../../supervision/speed-limit';

export const settings = changetype<ItalySettings>(memory.data(ITALY_SETTINGS_BYTES, 4));

let runsSsc = false;

export function isSsc(): bool {
  return runsSsc;
}

export function forgetSettings(): void {
  runsSsc = false;
}

export function loadSettings(configuration: ConfigurationHeader): bool {
  runsSsc = configuration.system == System.Ssc;
  return (runsSsc || configuration.system == System.Scmt) &&
    loadSection<ItalySettings>(configuration, Section.Italy, settings, ITALY_SETTINGS_BYTES) &&
    settings.warningToleranceMmS <= settings.emergencyToleranceMmS;
}

/** Sets `limit` to a speed with its margins. Neither system uses the service brake. */
export function setLimit(limit: SpeedLimit, speedMmS: i32): SpeedLimit {
  const emergencyMmS = settings.emergencyToleranceMmS;
  return limit.set(speedMmS, settings.warningToleranceMmS, emergencyMmS, emergencyMmS);
}

/** Good until the next call. */
export function limitOf(speedMmS: i32): SpeedLimit {
  return setLimit(scratchLimit, speedMmS);
}
