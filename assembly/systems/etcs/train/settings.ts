// The unit's settings, and which national rules its baseline selects.
import { Baseline, ETCS_SETTINGS_BYTES, EtcsOption, EtcsSettings } from '../../../generated/etcs';

export const settings = changetype<EtcsSettings>(memory.data(ETCS_SETTINGS_BYTES, 4));

export function hasOption(option: EtcsOption): bool {
  return (settings.options & option) != 0;
}

/** CCS-003, 007 and 008 hold for these units only. */
export function isBaseline2(): bool {
  return settings.baseline <= Baseline.Srs230d;
}

/** CCS-011 */
export function readsLoops(): bool {
  return !isBaseline2() || hasOption(EtcsOption.Euroloop);
}

/** `version` is M_VERSION. */
export function supportsVersion(version: i32): bool {
  return version >> 4 == 1 || (version >> 4 == 2 && !isBaseline2());
}

/** It has the unit's highest X and a higher Y, so it may use numbers that are spare for the unit (3.17.3.11). */
export function isNewerVersion(version: i32): bool {
  const own = isBaseline2() ? 16 : settings.baseline == Baseline.Srs340 ? 32 : 33;
  return version > own && version >> 4 == own >> 4;
}
