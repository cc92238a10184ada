// The configuration of an SCMT or SSC unit.
import { kmhToMmS, roundDown } from '../../../base/units.js';
import { Section } from '../../../generated/configuration.js';
import { System } from '../../../generated/frames.js';
import { ItalySettings } from '../../../generated/italy.js';
import { packConfiguration } from '../../../protocol/frames/configuration.js';
import { vehicleSection } from '../../../railway/configuration.js';
import { failureSection } from '../../../railway/failure-rules.js';
import type { Vehicle } from '../../../railway/vehicle.js';
import { FAILURE_TABLES } from './failure-tables.js';
import { CODE_NAMES } from './keys.js';

export type ItalySystem = 'scmt' | 'ssc';

const milli = (value: number): number => roundDown(value * 1000);

function italySection({ italy: given, train_category: category, max_speed_kmh: topKmh }: Vehicle): Uint8Array {
  const settings = Object.assign(new ItalySettings(), {
    warningToleranceMmS: kmhToMmS(given.warning_tolerance_kmh),
    emergencyToleranceMmS: kmhToMmS(given.emergency_tolerance_kmh),
    warningLeadMs: milli(given.warning_lead_s),
    releaseMmS: kmhToMmS(given.release_kmh),
    reducedReleaseMmS: kmhToMmS(given.reduced_release_kmh),
    creepMmS: kmhToMmS(given.creep_kmh),
    onSightMmS: kmhToMmS(given.on_sight_kmh),
    wrongLineMmS: kmhToMmS(given.wrong_line_kmh),
    bankedMmS: kmhToMmS(given.banked_kmh),
    divergingMmS: kmhToMmS(given.diverging_kmh),
    unfittedMmS: kmhToMmS(given.unfitted_kmh),
    codeFallMmS2: milli(given.code_fall_ms2),
    acknowledgeMs: milli(given.acknowledge_s),
    rscSwitchMs: milli(given.rsc_switch_s),
    vigilanceFromMmS: kmhToMmS(given.vigilance.from_kmh),
    vigilanceHeldMs: milli(given.vigilance.held_s),
    vigilanceLiftedMs: milli(given.vigilance.lifted_s),
    vigilanceAlarmMs: milli(given.vigilance.alarm_s),
    signalExclusionMm: milli(given.signal_exclusion_m),
    movementMm: milli(given.movement_m),
    unknownGradientPpm: milli(given.unknown_gradient_permille),
    rank: category - 1,
  } satisfies Partial<ItalySettings>);
  for (let model = 0; model < ItalySettings.COUNTS.brakeLimitMmS; model++) {
    settings.setBrakeLimitMmS(model, kmhToMmS(given.brake_limit_kmh[model] ?? topKmh));
  }
  CODE_NAMES.forEach((name, code) => settings.setCodeMmS(code, kmhToMmS(given.code_kmh[name])));
  return settings.bytes;
}

export function italyConfiguration(vehicle: Vehicle, system: ItalySystem): Uint8Array {
  return packConfiguration(system === 'ssc' ? System.Ssc : System.Scmt, [
    vehicleSection(vehicle),
    { type: Section.Italy, channel: 0, payload: italySection(vehicle) },
    failureSection(vehicle, FAILURE_TABLES[system]),
  ]);
}
