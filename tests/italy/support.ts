// A level main line, a train for it, and runs on them with what the cab showed.
import { parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { displayText } from '../../host/protocol/frames/output.js';
import type { Observer } from '../../host/simulator/simulation.js';

export const VEHICLE = {
  length_m: 100,
  max_speed_kmh: 160,
  brake_models: [
    { emergency: { build_up_s: 2, deceleration_ms2: 1 }, service: { build_up_s: 3, deceleration_ms2: 0.8 } },
  ],
};

interface Sample {
  timeS: number; atM: number; kmh: number; lamps: number; sounds: number; outputs: number; text: string;
}

// Each test gives only what differs; the schema checks it.
type Parts = { vehicle?: object; line?: object } & Record<string, unknown>;

export async function drive(system: string, { vehicle, line, ...rest }: Parts = {}, observer: Observer = {}) {
  const scenario = parseScenario({
    system, vehicle: { ...VEHICLE, ...vehicle }, line: { length_m: 6000, ...line }, max_time_s: 1500, ...rest,
  });
  /** One for each change of an output. */
  const samples: Sample[] = [];
  let topKmh = 0;
  const watcher: Observer = {
    onCycle({ world: { output, train, timeS } }) {
      const { lamps, sounds, outputs } = output;
      const text = output.text(0) === 0 ? '' : displayText(output);
      const last = samples.at(-1);
      topKmh = Math.max(topKmh, train.speedMs * 3.6);
      if (last?.lamps === lamps && last.sounds === sounds && last.outputs === outputs && last.text === text) return;
      samples.push({ timeS, atM: train.frontM, kmh: train.speedMs * 3.6, lamps, sounds, outputs, text });
    },
  };
  const result = await runScenario(scenario, { observers: [watcher, observer] });
  const all = (event: string, reason?: string) =>
    result.events.filter((one) => one.event === event && (reason ?? one.reason) === one.reason);
  return {
    ...result,
    samples,
    topKmh,
    all,
    brakes: all('emergency-brake'),
    arrives: result.ending === 'end-of-line',
    modes: all('mode').map(({ mode }) => mode),
    /** The first such event, which must exist. */
    first(event: string, reason?: string) {
      const [found] = all(event, reason);
      if (!found) {
        throw new Error(`no ${event} ${reason ?? ''} among ${result.events.map((one) => one.reason).join(' ')}`);
      }
      return found;
    },
    lit: (lamp: number) => samples.filter(({ lamps }) => lamps & lamp),
  };
}

/** From here the driver runs at this speed, whatever comes. */
export const hold = (atM: number, kmh: number, omits: string[] = []) => ({
  at_m: atM,
  driver: { hold_kmh: kmh, omits },
});

export const stopSignal = (atM: number, more: object = {}) =>
  ({ name: `S${atM}`, at_m: atM, danger_point_m: atM + 150, aspect: 'stop', ...more });

export const CODED = { italy: { coded: [{ from_m: 0, to_m: 100_000 }] } };
