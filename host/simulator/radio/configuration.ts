// The radio's section of a configuration. See docs/layouts/radio.md.
import { kmhToMmS, roundDown } from '../../base/units.js';
import { ConfigurationHeader, Section } from '../../generated/configuration.js';
import { RadioSettings, type Digits } from '../../generated/radio.js';
import { packConfiguration } from '../../protocol/frames/configuration.js';
import { readMessages } from '../../protocol/frames/messages.js';
import { radioSettings, type RadioOptions } from '../../railway/radio-keys.js';
import type { Vehicle } from '../../railway/vehicle.js';

export function radioOptionsOf(vehicle: Vehicle): RadioOptions {
  return vehicle.radio ?? radioSettings.parse({});
}

function writeDigits(record: Digits, digits: string): void {
  record.count = digits.length;
  [...digits].forEach((digit, index) => record.setDigits(index, digit.charCodeAt(0)));
}

function radioSection(given: RadioOptions): Uint8Array {
  const settings = Object.assign(new RadioSettings(), {
    reactionMs: roundDown(given.reaction_s * 1000),
    brakePercent: given.brake_percent,
    warningToleranceMmS: kmhToMmS(given.tolerance_kmh.warning),
    serviceToleranceMmS: kmhToMmS(given.tolerance_kmh.service),
    emergencyToleranceMmS: kmhToMmS(given.tolerance_kmh.emergency),
    heldMm: roundDown(given.held_m * 1000),
    answerMs: Math.round(given.answer_s * 1000),
    emergencyGroup: given.emergency_group,
    trainGroup: given.train_group,
    trainGroupPriority: given.train_group_priority,
    callPriority: given.call_priority,
    closedCause: given.closed_cause,
    registeredOutcome: given.outcomes.registered,
    holderOutcome: given.outcomes.holder,
    takenOutcome: given.outcomes.taken,
  } satisfies Partial<RadioSettings>);
  writeDigits(settings.countryCode, given.country_code);
  writeDigits(settings.controllerNumber, given.controller_number);
  writeDigits(settings.controllerPrefix, given.controller_prefix);
  return settings.bytes;
}

/** The configuration of any system, with the radio's section added. */
export function addRadioSection(configuration: Uint8Array, vehicle: Vehicle): Uint8Array {
  return packConfiguration(ConfigurationHeader.over(configuration).system, [
    ...readMessages(configuration, ConfigurationHeader.BYTES, configuration.length),
    { type: Section.Radio, channel: 0, payload: radioSection(radioOptionsOf(vehicle)) },
  ]);
}
