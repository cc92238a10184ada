// The configuration of an ETCS unit, and train data as the unit takes them.
import { roundDown, roundUp } from '../../../base/units.js';
import { Section } from '../../../generated/configuration.js';
import {
  AXLE_LOAD_CATEGORY_WORDS, BRAKE_POSITION_WORDS, EtcsOption, EtcsSettings, EtcsTrainData, LANGUAGE_WORDS,
  SWISS_CATEGORY_WORDS, SwissCategory, TRAIN_LABEL_WORDS, VOLTAGE_WORDS, type EtcsParameterSet,
} from '../../../generated/etcs.js';
import { System } from '../../../generated/frames.js';
import { packConfiguration } from '../../../protocol/frames/configuration.js';
import { vehicleSection } from '../../../railway/configuration.js';
import { consistOf, type Consist } from '../../../railway/consist.js';
import { failureSection } from '../../../railway/failure-rules.js';
import type { Vehicle } from '../../../railway/vehicle.js';
import { SBB_FAILURE_TABLE } from '../../shared/sbb-failure-table.js';
import { BASELINES, type ParameterSet, type TrainEntry } from './keys.js';
import { LOADING_GAUGES } from './zone-keys.js';

const USUAL_CATEGORIES = ['R18', 'R', 'A', 'D', 'E'];

/** The value of an enum's member, from the word that users write. */
export const codeOf = (words: Readonly<Record<number, string>>, word: string): number =>
  Number(Object.keys(words).find((code) => words[Number(code)] === word));

export const isBaseline2 = ({ etcs }: Vehicle): boolean => etcs.baseline.startsWith('2');

/** `change` replaces parts of what the vehicle file says that the driver enters. */
export function trainDataOf(consist: Consist, change: TrainEntry = {}, data = new EtcsTrainData()): EtcsTrainData {
  const { train_data: usual, categories, axle_load_t: ownT } = consist.vehicle.etcs;
  const hasChoice = (entry: TrainEntry): boolean =>
    [entry.category, entry.label, entry.axle_load_t, entry.axle_load_category].some((value) => value !== undefined);
  const choice: TrainEntry = [change, usual].find(hasChoice) ?? { category: categories?.[0] };
  return Object.assign(data, {
    lengthM: change.length_m ?? roundUp(consist.lengthM),
    maxSpeedKmh: change.max_speed_kmh ?? roundDown(consist.maxSpeedKmh),
    brakePercent: change.brake_percent ?? usual.brake_percent ?? 0,
    brakeModel: consist.brakeModelIndex,
    brakePosition: codeOf(BRAKE_POSITION_WORDS, change.brake_position ?? usual.brake_position ?? 'passenger'),
    category: codeOf(SWISS_CATEGORY_WORDS, choice.category ?? 'none'),
    label: codeOf(TRAIN_LABEL_WORDS, choice.label ?? 'by-position'),
    axleLoadHalfT: choice.axle_load_category ? 0 : roundUp(2 * (choice.axle_load_t ?? ownT)),
    axleLoadCategory: codeOf(AXLE_LOAD_CATEGORY_WORDS, choice.axle_load_category ?? 'A'),
  } satisfies Partial<EtcsTrainData>);
}

/** CCS-024: a tilting train can always run as R≤18t. */
function authorisedCategories({ etcs }: Vehicle): number {
  const mask = (etcs.categories ?? USUAL_CATEGORIES)
    .reduce((bits, word) => bits | (1 << codeOf(SWISS_CATEGORY_WORDS, word)), 0);
  const isTilting = (mask & ((1 << SwissCategory.N) | (1 << SwissCategory.N17))) !== 0;
  return isTilting ? mask | (1 << SwissCategory.R18) : mask;
}

function writeParameters(record: EtcsParameterSet, given: ParameterSet): void {
  record.dryRailPermille = roundDown(given.kdry * 1000);
  record.wetRailPermille = roundDown(given.kwet * 1000);
  record.hasServiceToTargets = Number(given.service_brake_to_targets);
  record.pantograph = given.pantograph;
  record.allowsEddyCurrentBrake = Number(given.eddy_current_brake);
}

function etcsSection(consist: Consist): Uint8Array {
  const { etcs } = consist.vehicle;
  const { plausible_brakes: { deceleration_ms2: decelerations, build_up_s: buildUps }, radio_limits: radio } = etcs;
  const settings = Object.assign(new EtcsSettings(), {
    baseline: BASELINES.indexOf(etcs.baseline),
    language: codeOf(LANGUAGE_WORDS, etcs.language),
    options: (etcs.single_cab ? EtcsOption.SingleCab : 0) | (etcs.euroloop ? EtcsOption.Euroloop : 0) |
      (etcs.freight_g ? EtcsOption.FreightG : 0) | (etcs.table_speeds ? EtcsOption.TableSpeeds : 0) |
      (etcs.train_interface ? EtcsOption.TrainInterface : 0) |
      (etcs.cold_movement_detector ? EtcsOption.ColdMovement : 0) |
      (etcs.direction_controller ? EtcsOption.DirectionController : 0),
    engine: etcs.engine,
    categories: authorisedCategories(consist.vehicle),
    cantDeficiencyMm: etcs.cant_deficiency_mm,
    axleLoadHalfT: roundUp(2 * etcs.axle_load_t),
    loadingGauge: etcs.loading_gauge ? LOADING_GAUGES.indexOf(etcs.loading_gauge) + 1 : 0,
    voltages: (etcs.voltages ?? []).reduce((bits, word) => bits | (1 << codeOf(VOLTAGE_WORDS, word)), 0),
    firstSwissCountry: etcs.swiss_countries[0],
    lastSwissCountry: etcs.swiss_countries[1],
    shortestBuildUpMs: roundUp(buildUps[0] * 1000),
    longestBuildUpMs: roundUp(buildUps[1] * 1000),
    leastDecelerationUmS2: roundDown(decelerations[0] * 1e6),
    mostDecelerationUmS2: roundDown(decelerations[1] * 1e6),
    setUpLimitMs: roundDown(radio.set_up_s * 1000),
    delayLimitMs: roundDown(radio.delay_s * 1000),
    interruptionLimitMs: roundDown(radio.interruption_s * 1000),
    lossIntervalLimitS: roundUp(radio.between_losses_s),
  } satisfies Partial<EtcsSettings>);
  writeParameters(settings.parameterSets(0), etcs.swiss);
  writeParameters(settings.parameterSets(1), etcs.foreign ?? etcs.swiss);
  trainDataOf(consist, {}, settings.trainData);
  return settings.bytes;
}

/** The unit proposes the train data of `consist`. */
export function etcsConfiguration(vehicle: Vehicle, consist = consistOf(vehicle)): Uint8Array {
  return packConfiguration(System.Etcs, [
    vehicleSection(vehicle),
    { type: Section.Etcs, channel: 0, payload: etcsSection(consist) },
    failureSection(vehicle, SBB_FAILURE_TABLE),
  ]);
}
