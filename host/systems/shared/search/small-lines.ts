// The small lines of the exhaustive search. Each has one border, and a signal at stop some way off on either side:
// a heedless driver who gets past one of those shows that the unit has lost its hold on the train.
import type { ScenarioInput } from '../../../railway/scenario.js';
import type { LineInput, SignalInput, VehicleInput } from '../generator/draft.js';
import type { Border } from './borders.js';

export const BORDER_M = 600;
export const LINE_M = 1400;
/** The name of a signal at the border. */
const SIGNAL = 'Border';

export interface SmallLine {
  name: string;
  border: Border;
  scenario: ScenarioInput;
  /** Names of the operations that are tried here; left out: all that fit. */
  only?: readonly string[] | undefined;
}

export interface Sketch {
  /** Where the front stands at the start. */
  startM?: number;
  /** A signal at the border, or where this says. */
  signal?: Partial<SignalInput>;
  /** Changes to the signals at stop. */
  ahead?: Partial<SignalInput>;
  behind?: Partial<SignalInput>;
  line?: Partial<LineInput>;
  vehicle?: Partial<VehicleInput>;
  trainData?: ScenarioInput['train_data'];
  route?: string[];
  /** For a line that is there for one function of the unit, and not for a border. */
  only?: readonly string[];
}

const brake = (build_up_s: number, deceleration_ms2: number): VehicleInput['brake_models'][number]['service'] =>
  ({ build_up_s, deceleration_ms2 });

/** Short, with quick brakes and the longest cycle, so that a case takes few cycles. */
const RAILCAR: VehicleInput = {
  length_m: 50,
  max_speed_kmh: 80,
  cycle_ms: 100,
  train_line: true,
  traction: { acceleration_ms2: 1 },
  brake_models: [{ emergency: brake(0.8, 1.6), service: brake(1, 1.3) }],
};

export const RACK_BRAKES = { rack: { speed_category: 1, emergency: brake(0.5, 3), service: brake(0.8, 2.4) } };

/** The line falls a little, so that a train rolls when its brake is off. */
export const GENTLE_PERMILLE = -10;

/** The train runs up. `usual` is what all the small lines of a system have. */
export function smallLine(name: string, kind: string, sketch: Sketch, usual: Sketch = {}): SmallLine {
  const signals: SignalInput[] = [
    { name: 'Behind', at_m: BORDER_M - 210, direction: 'down', aspect: 'stop', ...usual.behind, ...sketch.behind },
    ...(sketch.signal ? [{ name: SIGNAL, at_m: BORDER_M, ...usual.signal, ...sketch.signal }] : []),
    { name: 'Ahead', at_m: BORDER_M + 190, aspect: 'stop', ...usual.ahead, ...sketch.ahead },
  ];
  const line: LineInput = {
    length_m: LINE_M,
    gradients: [{ from_m: 0, permille: GENTLE_PERMILLE }],
    speed_limits: [{ from_m: 0, kmh: 35 }],
    signals,
    ...usual.line,
    ...sketch.line,
  };
  return {
    name,
    only: sketch.only,
    border: { kind, atM: BORDER_M, direction: 'up', ...(sketch.signal && { signal: SIGNAL }) },
    scenario: {
      vehicle: { ...RAILCAR, ...usual.vehicle, ...sketch.vehicle },
      line,
      start: { at_m: sketch.startM ?? usual.startM ?? BORDER_M - 120 },
      ...(sketch.route && { route: sketch.route }),
      ...(sketch.trainData && { train_data: sketch.trainData }),
    },
  };
}

/** Where a system's own failures and the radio are tried. A heedless driver gets above every limit that they bring. */
export const OPEN_LINE: Sketch = {
  vehicle: { max_speed_kmh: 140, cycle_ms: 50, radio: {}, traction: { acceleration_ms2: 1.5 } },
  line: { speed_limits: [{ from_m: 0, kmh: 140 }] },
  ahead: { aspect: 'proceed' },
};

/** Many cycles pass between the warning and each brake, so that the judge can tell if one is left out. */
export const SLUGGISH = { cycle_ms: 20, traction: { acceleration_ms2: 0.3 } };

export const SLOW_TRAIN: Sketch = {
  vehicle: { ...SLUGGISH, max_speed_kmh: 25 }, line: { speed_limits: [] }, ahead: { aspect: 'proceed' }, only: [],
};

/** Curves that make too little of the descent end beyond the danger point. */
export const FOOT_OF_A_DESCENT: Sketch = {
  line: { gradients: [{ from_m: 0, permille: -70 }], speed_limits: [{ from_m: 0, kmh: 70 }] },
  ahead: { at_m: BORDER_M + 400, danger_point_m: BORDER_M + 420 },
  only: [],
};

/** The border is the points into a loop. Its exit signal is at stop, and the train starts before the entry signal. */
export const STATION: Sketch = {
  line: {
    stations: [{
      name: 'Au', from_m: BORDER_M, to_m: BORDER_M + 340, tracks: 2, points_kmh: 20, overlap_m: 60, entry_m: 60,
    }],
  },
  route: ['Au 2'],
  startM: BORDER_M - 120,
  ahead: { name: 'Au exit 2 up', track: 'Au 2', at_m: BORDER_M + 250 },
};

/** The train's rear can just clear the border. */
export const BUFFER_STOP: Sketch = { ahead: { name: 'Buffer stop', at_m: BORDER_M + 110, buffer_stop: true } };

const fading = (build_up_s: number): VehicleInput['brake_models'][number]['service'] => ({
  build_up_s, deceleration_ms2: [{ from_kmh: 0, ms2: 1.4 }, { from_kmh: 30, ms2: 0.62 }, { from_kmh: 50, ms2: 0.4 }],
});

/** Two descents in a row. The brakes hold 50 ‰ below 50 km/h, and 80 ‰ below 30 km/h. */
export function tooSteep(firstPermille: number, secondPermille: number): Sketch {
  const gradients = [
    { from_m: 0, permille: 0 },
    { from_m: BORDER_M, permille: firstPermille },
    { from_m: BORDER_M + 100, permille: secondPermille },
    { from_m: LINE_M - 200, permille: 0 },
  ];
  return {
    vehicle: { brake_models: [{ emergency: fading(0.8), service: fading(1) }] },
    line: { gradients, speed_limits: [{ from_m: 0, kmh: 55 }], length_m: 2 * LINE_M },
    ahead: { at_m: LINE_M },
    only: [],
  };
}
