// The groups of modes and the tolerances that the ZBMS duties speak of.
import { Mode } from '../../../../generated/frames.js';
import type { Tolerances } from '../../../../judge/rules.js';
import type { Vehicle } from '../../../../railway/vehicle.js';

export const TRAIN_MODES: readonly number[] = [Mode.FS, Mode.SR, Mode.UN];
/** 9.1.1. */
export const LEADING_MODES: readonly number[] = [...TRAIN_MODES, Mode.SH];
export const WORKING_MODES: readonly number[] = [...LEADING_MODES, Mode.SB, Mode.SL, Mode.NL];

/** A unit needs under a second without a pulse to know that the train stands. */
export const SURE_REST_S = 1;

/** SUBSET-040: the most between two balises of a group. Until then a unit may wait for the next. */
export const BALISE_GAP_M = 12;

export function byAdhesion({ zbms: { tolerance_kmh: above } }: Vehicle, kmh: number): Tolerances {
  return { brakeKmh: kmh + above.emergency, serviceKmh: kmh + above.service, warningKmh: kmh + above.warning };
}

export function onRack({ zbms: { rack_tolerance_percent: above } }: Vehicle, kmh: number): Tolerances {
  const plus = (percent: number): number => kmh * (1 + percent / 100);
  return { brakeKmh: plus(above.emergency), serviceKmh: plus(above.service), warningKmh: plus(above.warning) };
}

/** For a limit that may hold in either regime. */
export function inEitherRegime(vehicle: Vehicle, kmh: number): Tolerances {
  const [adhesion, rack] = [byAdhesion(vehicle, kmh), onRack(vehicle, kmh)];
  const higher = (level: keyof Tolerances): number => Math.max(adhesion[level] ?? 0, rack[level] ?? 0);
  return { brakeKmh: higher('brakeKmh'), serviceKmh: higher('serviceKmh'), warningKmh: higher('warningKmh') };
}

/** 18.13: an approach has no service curve. */
export function inApproach({ zbms: { approach_tolerance_kmh: above } }: Vehicle, kmh: number): Tolerances {
  return { brakeKmh: kmh + above.emergency, warningKmh: kmh + above.warning };
}
