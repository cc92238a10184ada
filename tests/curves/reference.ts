// Braking in floating point, straight from the vehicle and line files, for a train running up.
const G = 9.81;

export interface Brake {
  build_up_s: number;
  deceleration_ms2: number | { from_kmh: number; ms2: number }[];
}
export interface Train {
  length_m: number;
  rotating_mass_percent?: number;
  traction: { acceleration_ms2: number; cut_off_s: number };
  brake_models: { emergency: Brake; service: Brake }[];
  rack?: { emergency: Brake; service: Brake };
}
export interface Track {
  gradients: { from_m: number; permille: number }[];
  rack_sections: { from_m: number; to_m: number }[];
}
type Kind = 'emergency' | 'service';

const stepsOf = ({ deceleration_ms2: steps }: Brake) =>
  typeof steps === 'number' ? [{ from_kmh: 0, ms2: steps }] : steps;

/** The deceleration by gravity on the lowest gradient under the train, and the brake that works there. */
function conditions(train: Train, track: Track, kind: Kind, frontM: number) {
  const rearM = frontM - train.length_m;
  const permille = Math.min(
    ...track.gradients
      .filter(
        ({ from_m }, index) =>
          (index === 0 || from_m <= frontM) && (track.gradients[index + 1]?.from_m ?? Infinity) > rearM,
      )
      .map((row) => row.permille),
  );
  const isOnRack = track.rack_sections.some(({ from_m, to_m }) => from_m <= frontM && to_m > rearM);
  return {
    slopeMs2: (G * permille) / 1000 / (1 + (train.rotating_mass_percent ?? (permille > 0 ? 15 : 2)) / 100),
    brake: ((isOnRack && train.rack) || train.brake_models[0]!)[kind],
  };
}

/** Every place of the front at which the conditions may change. */
function borders(train: Train, track: Track) {
  return [
    ...track.gradients.map(({ from_m }) => from_m),
    ...track.rack_sections.flatMap(({ from_m, to_m }) => [from_m, to_m]),
  ]
    .flatMap((atM) => [atM, atM + train.length_m])
    .sort((a, b) => a - b);
}

/** Exact, piece by piece backwards from the target. The brake must hold the train everywhere. */
export function brakingDistanceM(train: Train, track: Track, targetM: number, kmh: number) {
  const behind = [-Infinity, ...borders(train, track).filter((atM) => atM < targetM)];
  const wanted = (kmh / 3.6) ** 2;
  let [atM, squared] = [targetM, 0];
  while (squared < wanted) {
    const borderM = behind.findLast((candidate) => candidate < atM)!;
    const { slopeMs2, brake } = conditions(train, track, 'emergency', Math.max(atM - 1, (atM + borderM) / 2));
    const steps = stepsOf(brake).map(({ from_kmh, ms2 }) => ({ from: (from_kmh / 3.6) ** 2, ms2 }));
    const ms2 = steps.findLast(({ from }) => from <= squared)!.ms2 + slopeMs2;
    if (ms2 <= 0) throw new Error('the brake does not hold');
    const next = Math.min(wanted, steps.find(({ from }) => from > squared)?.from ?? Infinity);
    const neededM = (next - squared) / (2 * ms2);
    if (neededM < atM - borderM) [atM, squared] = [atM - neededM, next];
    else [atM, squared] = [borderM, squared + 2 * ms2 * (atM - borderM)];
  }
  return targetM - atM;
}

/**
 * Where a train stops that has full traction until it is cut and no brake until that has built up, in steps of 2 ms.
 * Gives up soon after `limitM`.
 */
export function stoppingPlaceM(train: Train, track: Track, kind: Kind, fromM: number, kmh: number, limitM: number) {
  const STEP_S = 0.002;
  const ahead = [...borders(train, track), Infinity];
  let [atM, ms, untilM, isBuiltUp] = [fromM, kmh / 3.6, -Infinity, false];
  let here = conditions(train, track, kind, atM);
  for (let timeS = 0; ms > 0 && atM < limitM + 10; timeS += STEP_S) {
    if (atM >= untilM)
      [here, untilM] = [conditions(train, track, kind, atM + 1e-9), ahead.find((borderM) => borderM > atM)!];
    isBuiltUp ||= timeS >= here.brake.build_up_s;
    const brakeMs2 = isBuiltUp ? stepsOf(here.brake).findLast(({ from_kmh }) => from_kmh <= ms * 3.6)!.ms2 : 0;
    const pullMs2 = timeS < train.traction.cut_off_s ? train.traction.acceleration_ms2 : 0;
    // Traction can balance a climb, so a climb is no help before the brake acts.
    const ms2 = pullMs2 - brakeMs2 - (isBuiltUp ? here.slopeMs2 : Math.min(0, here.slopeMs2));
    atM += Math.max(0, ms + (ms2 * STEP_S) / 2) * STEP_S;
    ms += ms2 * STEP_S;
  }
  return atM;
}
