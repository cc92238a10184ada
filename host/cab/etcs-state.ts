// An `EtcsDisplay` message in the words and units of the display interface.
import { explainReason, reasonWord } from '../frames/events.js';
import {
  ACKNOWLEDGEMENT_WORDS, AXLE_LOAD_CATEGORY_WORDS, BRAKE_POSITION_WORDS, ETCS_FLAG_WORDS, LANGUAGE_WORDS, Level,
  MONITORING_WORDS, PROMPT_WORDS, SUPERVISION_WORDS, SWISS_CATEGORY_WORDS, TRAIN_LABEL_WORDS,
  type EtcsDisplay, type EtcsTrainData,
} from '../generated/etcs.js';
import { MODE_WORDS, type OutputFrame } from '../generated/frames.js';
import { displayLine } from '../systems/etcs/dmi.js';
import { mmSToKmh, roundTo } from '../units.js';
import type { EtcsState } from './display-protocol.js';
import { wordsOf } from './words.js';

const LEVELS: Record<number, number> = { [Level.L0]: 0, [Level.L1]: 1, [Level.L2]: 2 };

const word = (words: Readonly<Record<number, string>>, code: number): string => words[code] ?? 'none';
const kmh = (mmS: number): number | null => (mmS < 0 ? null : roundTo(mmSToKmh(mmS), 1));
const metres = (mm: number): number | null => (mm < 0 ? null : Math.floor(mm / 1000));

function trainData(data: EtcsTrainData): EtcsState['train_data'] {
  return {
    length_m: data.lengthM,
    max_speed_kmh: data.maxSpeedKmh,
    brake_percent: data.brakePercent,
    brake_position: word(BRAKE_POSITION_WORDS, data.brakePosition),
    category: word(SWISS_CATEGORY_WORDS, data.category),
    label: word(TRAIN_LABEL_WORDS, data.label),
    axle_load_category: word(AXLE_LOAD_CATEGORY_WORDS, data.axleLoadCategory),
  };
}

export function etcsState(display: EtcsDisplay, output: OutputFrame): EtcsState {
  return {
    speed_kmh: Math.round(mmSToKmh(output.speedMmS)),
    permitted_kmh: kmh(display.permittedMmS),
    intervention_kmh: kmh(display.interventionMmS),
    target_kmh: kmh(display.targetMmS),
    release_kmh: kmh(display.releaseMmS),
    target_m: metres(display.targetMm),
    authority_m: metres(display.authorityMm),
    monitoring: word(MONITORING_WORDS, display.monitoring),
    supervision: word(SUPERVISION_WORDS, display.supervision),
    level: LEVELS[display.level] ?? null,
    announced_level: LEVELS[display.announcedLevel] ?? null,
    offered_levels: Object.entries(LEVELS).filter(([code]) => display.offeredLevels & (1 << Number(code)))
      .map(([, level]) => level),
    sessions: display.sessions,
    flags: wordsOf(display.flags, ETCS_FLAG_WORDS),
    prompt: word(PROMPT_WORDS, display.prompt),
    acknowledgement: word(ACKNOWLEDGEMENT_WORDS, display.acknowledgement),
    offered_mode: word(MODE_WORDS, display.offeredMode),
    language: word(LANGUAGE_WORDS, display.language),
    driver_id: display.driverId,
    running_number: display.runningNumber,
    train_data: trainData(display.trainData),
    notice: displayLine(display, 'notice'),
    text: displayLine(display, 'text'),
    reason: display.reason === 0 ? '' : explainReason(reasonWord(display.reason)),
  };
}
