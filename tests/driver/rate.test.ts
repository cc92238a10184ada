// The campaign's count of the careful driver's warnings and brakes.
import { expect, it } from 'vitest';
import { Output } from '../../host/generated/frames.js';
import { addRecord, emptyRecord, rateOf, rateText } from '../../host/jobs/campaign/driver-rate.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { plantedUnit, scenarioWith, signalAt } from '../campaign/support.js';

const recordOf = (keys, target?) => runTrial(scenarioSchema.parse(scenarioWith(keys)), target).driver;

it('counts the track up to the first fault, and no brake after it', () => {
  const { metres, warnings, brakes } = recordOf({
    start: { at_m: 100 }, events: [{ at_m: 700, fault: 'next-balise-group-missing' }],
  });
  expect(metres).toBeCloseTo(600, -0.5);
  expect([warnings, brakes]).toEqual([{}, {}]);
});

it('counts a warning and a brake by their cause', () => {
  // The unit has been told stop, and the driver sees the signal clear. A silent buzzer leaves him to the brake.
  const keys = {
    line: {
      signals: [signalAt(1800, { aspect: 'stop', danger_point_m: 1950 })],
      balises: [100, 600, 1794].map((at_m) => ({ at_m })),
    },
    events: [{ at_m: 700, signal: 'A', aspect: 'proceed' }],
  };
  const silent = plantedUnit({ after: (output) => output.outputs & Output.ServiceReleased && (output.sounds = 0) });
  const { warnings, brakes } = recordOf(keys);
  expect([warnings, brakes]).toEqual([{ 'stop-target': 1 }, {}]);
  expect(recordOf(keys, silent).brakes).toEqual({ 'stop-target': 1 });
});

it('adds runs up, and gives each cause per 1,000 km', () => {
  const sum = emptyRecord();
  addRecord(sum, { metres: 1_500_000, warnings: { 'stop-target': 3 }, brakes: { 'ceiling-speed': 1 } });
  addRecord(sum, { metres: 500_000, warnings: { 'stop-target': 2, 'ceiling-speed': 1 }, brakes: {} });
  expect(rateOf(sum)).toEqual({
    km: 2000, warnings_per_1000_km: 3, brakes_per_1000_km: 0.5, too_many_brakes: false,
    causes: [
      { event: 'warning', reason: 'ceiling-speed', count: 1, per_1000_km: 0.5 },
      { event: 'warning', reason: 'stop-target', count: 5, per_1000_km: 2.5 },
      { event: 'brake', reason: 'ceiling-speed', count: 1, per_1000_km: 0.5 },
    ],
  });
  expect(rateText(rateOf(sum))).toMatch(/brake: ceiling-speed +1 +0\.50[^]*2000 km .* 3 warnings and 0\.5 brakes/);
  expect(rateOf(emptyRecord())).toMatchObject({ km: 0, brakes_per_1000_km: 0, too_many_brakes: false });
});

it.each([[10, 3, false], [10, 4, true], [4000, 15, false], [4000, 16, true]])(
  'over %i km, %i brakes are too many: %s', (km, count, isTooMany) => {
    expect(rateOf({ metres: km * 1000, warnings: {}, brakes: { any: count } }).too_many_brakes).toBe(isTooMany);
  });
