// An `EtcsDisplay` message in the words and units of the display interface.
import { mmSToKmh, roundTo } from '../../../base/units.js';
import {
  ACKNOWLEDGEMENT_WORDS, AXLE_LOAD_CATEGORY_WORDS, BRAKE_POSITION_WORDS, ETCS_FLAG_WORDS, LANGUAGE_WORDS, Level,
  MONITORING_WORDS, PROMPT_WORDS, SUPERVISION_WORDS, SWISS_CATEGORY_WORDS, TRACK_CONDITION_WORDS,
  TRAIN_LABEL_WORDS, TrackCondition, VOLTAGE_WORDS, type EtcsDisplay, type EtcsTrackCondition, type EtcsTrainData,
} from '../../../generated/etcs.js';
import { MODE_WORDS, type OutputFrame } from '../../../generated/frames.js';
import { explainReason, reasonWord } from '../../../protocol/frames/events.js';
import { wordsOf } from '../../../protocol/frames/words.js';
import { displayLine } from './dmi.js';

/** A figure is null where the unit has none. */
export interface EtcsState {
  speed_kmh: number;
  permitted_kmh: number | null;
  intervention_kmh: number | null;
  target_kmh: number | null;
  release_kmh: number | null;
  target_m: number | null;
  authority_m: number | null;
  monitoring: string;
  supervision: string;
  level: number | null;
  announced_level: number | null;
  offered_levels: number[];
  sessions: number;
  flags: string[];
  prompt: string;
  acknowledgement: string;
  offered_mode: string;
  language: string;
  driver_id: number;
  running_number: number;
  train_data: Record<'length_m' | 'max_speed_kmh' | 'brake_percent', number> &
    Record<'brake_position' | 'category' | 'label' | 'axle_load_category', string>;
  notice: string;
  text: string;
  reason: string;
  /** Nearest first. `voltage` comes with a change of traction system. */
  track_conditions?: { condition: string; in_m: number; voltage?: string }[];
}

declare module '../../shared/display/protocol.js' {
  interface DisplayState { etcs?: EtcsState }
}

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

export function etcsState(
  display: EtcsDisplay, output: OutputFrame, conditions: readonly EtcsTrackCondition[] = [],
): EtcsState {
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
    track_conditions: conditions.map(({ kind, startMm, voltage }) => ({
      condition: word(TRACK_CONDITION_WORDS, kind),
      in_m: Math.floor(startMm / 1000),
      ...(kind === TrackCondition.TractionChange && { voltage: word(VOLTAGE_WORDS, voltage) }),
    })),
  };
}
