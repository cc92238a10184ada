// What the simulated wheels cost in each cycle of a run.
import { WheelReading } from '../host/generated/frames.js';
import { Wheels } from '../host/simulator/wheels.js';
import { processorSeconds, type Measurement } from './measure.js';

const CYCLES = 2_000_000;
const CYCLE_US = 20_000;

export async function measure(): Promise<Measurement[]> {
  const wheels = new Wheels({ diameterMm: 810, pulsesPerTurn: 200 });
  const readings = [new WheelReading(), new WheelReading()] as const;
  const seconds = await processorSeconds(5, () => {
    for (let cycle = 0; cycle < CYCLES; cycle++) {
      wheels.roll(0.2 + cycle * 1e-7, cycle * CYCLE_US, (cycle + 1) * CYCLE_US);
      wheels.write(readings);
    }
  });
  const value = (seconds * 1e9) / CYCLES;
  return [{ what: 'turn both wheels for a cycle', value, unit: 'ns', target: 100, isBetter: 'lower' }];
}
