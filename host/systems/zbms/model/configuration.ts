// The configuration of a ZBMS unit.
import { kmhToMmS, roundDown } from '../../../base/units.js';
import { Section } from '../../../generated/configuration.js';
import { System } from '../../../generated/frames.js';
import { MAGNET_MEANING_WORDS, ZbmsOption, ZbmsSettings } from '../../../generated/zbms.js';
import { packConfiguration } from '../../../protocol/frames/configuration.js';
import { vehicleSection } from '../../../railway/configuration.js';
import { failureSection } from '../../../railway/failure-rules.js';
import type { Vehicle } from '../../../railway/vehicle.js';
import { SBB_FAILURE_TABLE } from '../../shared/sbb-failure-table.js';
import type { MagnetRule } from './keys.js';

const milli = (value: number): number => roundDown(value * 1000);

/** See `MagnetRule` in docs/layouts/zbms.md. */
function patternOf(poles: MagnetRule['poles']): number {
  return poles.reduce((pattern, met, receiver) => {
    const code = met === '-' ? 0 : [...met.toUpperCase()].reduce((bits, pole) => bits * 2 + (pole === 'S' ? 1 : 0), 1);
    return pattern | (code << (4 * receiver));
  }, 0);
}

function zbmsSection({ zbms: given, train_category: trainCategory, rack }: Vehicle): Uint8Array {
  const settings = Object.assign(new ZbmsSettings(), {
    warningToleranceMmS: kmhToMmS(given.tolerance_kmh.warning),
    serviceToleranceMmS: kmhToMmS(given.tolerance_kmh.service),
    emergencyToleranceMmS: kmhToMmS(given.tolerance_kmh.emergency),
    rackWarningPermille: roundDown(given.rack_tolerance_percent.warning * 10),
    rackServicePermille: roundDown(given.rack_tolerance_percent.service * 10),
    rackEmergencyPermille: roundDown(given.rack_tolerance_percent.emergency * 10),
    approachWarningMmS: kmhToMmS(given.approach_tolerance_kmh.warning),
    approachEmergencyMmS: kmhToMmS(given.approach_tolerance_kmh.emergency),
    warningLeadMs: milli(given.lead_s.warning),
    permittedLeadMs: milli(given.lead_s.permitted),
    reducedMmS: kmhToMmS(given.reduced_kmh),
    afterShuntingMmS: kmhToMmS(given.after_shunting_kmh),
    noLoopMmS: kmhToMmS(given.no_loop_kmh),
    shuntingEntryMmS: kmhToMmS(given.shunting.entry_kmh),
    stationShuntingMmS: kmhToMmS(given.shunting.station_kmh),
    lineShuntingMmS: kmhToMmS(given.shunting.line_kmh),
    rackDownhillFallbackMmS: kmhToMmS(given.rack_fallback_kmh.downhill),
    rackUphillFallbackMmS: kmhToMmS(given.rack_fallback_kmh.uphill),
    rollBackMm: milli(given.roll_back_m),
    standByMm: milli(given.stand_by_m),
    departureMm: milli(given.departure_m),
    magnetWindowMm: milli(given.magnet_window_m),
    lengthStepMm: milli(given.entry.length_step_m),
    unknownGradientPpm: milli(given.unknown_gradient_permille),
    acknowledgeMs: milli(given.acknowledge_s),
    warningFlashMs: milli(given.warning_flash_s),
    changeOverMs: milli(given.change_over_s),
    earlyChangeOverMs: milli(given.early_change_over_s),
    loopTimeoutMs: milli(given.loop_timeout_s),
    output1PulseMs: milli(given.output_1_pulse_s),
    options: (given.entry.max_speed ? ZbmsOption.EnterMaxSpeed : 0) |
      { asked: ZbmsOption.EnterSupervision, point: ZbmsOption.StartsInPoint, continuous: 0 }[given.entry.supervision] |
      (given.shunting.warns_at_stop ? ZbmsOption.ShuntingWarning : 0) |
      (given.recorder_group_pulse ? ZbmsOption.GroupPulse : 0),
    magnetRuleCount: given.magnet_table.length,
    trainCategory: trainCategory - 1,
    rackCategory: (rack?.speed_category ?? 1) - 1,
  } satisfies Partial<ZbmsSettings>);
  given.magnet_table.forEach(({ poles, meaning, kmh }, index) => {
    const rule = settings.magnetRules(index);
    rule.pattern = patternOf(poles);
    rule.meaning = Object.values(MAGNET_MEANING_WORDS).indexOf(meaning);
    rule.speedMmS = kmhToMmS(kmh ?? 0);
  });
  return settings.bytes;
}

export function zbmsConfiguration(vehicle: Vehicle): Uint8Array {
  return packConfiguration(System.Zbms, [
    vehicleSection(vehicle),
    { type: Section.Zbms, channel: 0, payload: zbmsSection(vehicle) },
    failureSection(vehicle, SBB_FAILURE_TABLE),
  ]);
}
