// The modes, margins and ways of reading a packet that the ETCS duties speak of.
import { Mode, Output } from '../../../../generated/frames.js';
import type { Tolerances } from '../../../../judge/rules.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';

export const AUTHORITY_MODES: readonly number[] = [Mode.FS, Mode.OS, Mode.LS];
export const TRAIN_MODES: readonly number[] = [...AUTHORITY_MODES, Mode.SR, Mode.UN];

/** As a distance it means now, or without end. */
export const SPECIAL_DISTANCE = 32_767;
/** From a group's first balise to its last, and on to where the next could lie. */
export const GROUP_M = 20;

const rising = (kmh: number, least: number, most: number, mostFromKmh: number): number =>
  kmh + least + (most - least) * Math.min(1, Math.max(0, kmh - 110) / (mostFromKmh - 110));

/** dV_ebi, dV_sbi and dV_warning (3.13.9.2, A.3.1). */
export const withMargins = (kmh: number): Tolerances =>
  ({ brakeKmh: rising(kmh, 7.5, 15, 210), serviceKmh: rising(kmh, 5.5, 10, 210), warningKmh: rising(kmh, 4, 5, 140) });

export const isAnyBrakeOn = ({ isBraking, outputs }: Witness): boolean =>
  isBraking || (outputs & Output.ServiceReleased) === 0;

export const isTripped = ({ mode, isBraking }: Witness): boolean => mode === Mode.TR && isBraking;

/** A distance of a packet, or of an entry of one, by the packet's Q_SCALE. */
export const metres = ({ Q_SCALE }: Fields, value: unknown): number => Number(value) * 10 ** (Number(Q_SCALE) - 1);

export const listOf = (fields: Fields, name: string): Fields[] => (fields[name] as Fields[] | undefined) ?? [];

/** The entries of a profile, each with its place. Each distance counts from the entry before. */
export function entriesOf(packet: Fields, originM: number, distance: string, list = 'sections'): [Fields, number][] {
  let atM = originM;
  if (packet[distance] === undefined) return [];
  return [packet, ...listOf(packet, list)].map((entry) => [entry, (atM += metres(packet, entry[distance]))]);
}

export const antennaAlongM = ({ antennaM, world }: Witness): number => world.train.facing * antennaM;
