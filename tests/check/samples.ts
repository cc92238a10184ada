// A sound line and a vehicle for it, which each test changes in one way.
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { checkLine } from '../../host/jobs/check/check.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { scenarioSchema } from '../../host/systems/schemas.js';

const brakes = (emergency: unknown, service: number, buildUpS = [1.5, 2]) => ({
  emergency: { build_up_s: buildUpS[0], deceleration_ms2: emergency },
  service: { build_up_s: buildUpS[1], deceleration_ms2: service },
});
export const model = (name: string, emergency: unknown, service: number) => ({ name, ...brakes(emergency, service) });
export const VEHICLE = {
  name: 'Railcar', length_m: 40, max_speed_kmh: 80, rotating_mass_percent: 0, brake_models: [model('normal', 1, 0.8)],
  zbms: { reduced_kmh: 10, after_shunting_kmh: 10 },
};
export const FREIGHT = { name: 'Freight', length_m: 300, brake_models: [model('normal', 0.5, 0.4)] };
export const RACK = { speed_category: 1, ...brakes(2.6, 2, [1, 1]) };
export const SIGNAL = { name: 'A', at_m: 2000, danger_point_m: 2040 };
export const LINE = { length_m: 2500, speed_limits: [{ from_m: 0, kmh: 60 }], signals: [SIGNAL] };

export const check = (line: object, first = {}, ...more: object[]) =>
  checkLine(parseLine({ ...LINE, ...line }), [first, ...more].map((own) => parseVehicle({ ...VEHICLE, ...own })));
export const rules = (line: object, ...vehicles: object[]) =>
  check(line, ...vehicles).findings.map(({ severity, rule, at_m }) => `${severity} ${rule} ${at_m}`);
export const checkWith = (system: string, line: object, vehicle = {}) =>
  checkLine(parseLine({ ...LINE, ...line }), [parseVehicle({ ...VEHICLE, ...vehicle })], system);
/** Where the front ends in a run of its own, which shares nothing with the check's trials. */
export async function endOfRun(line: object, vehicle: object, scenario: object) {
  const parsed = scenarioSchema.parse({ line: { ...LINE, ...line }, vehicle: { ...VEHICLE, ...vehicle }, ...scenario });
  return (await runScenario(parsed)).end.position_m;
}
/** The figure that the first finding gives in this place. */
export const advised = ({ findings }: { findings: { message: string }[] }, pattern: RegExp) =>
  Number(pattern.exec(findings[0]!.message)![1]);
export const groupsAt = (...places: (number | object)[]) =>
  places.map((place) => (typeof place === 'number' ? { at_m: place } : place));
export const slope = (permille: number) =>
  [{ from_m: 0, permille: 0 }, { from_m: 600, permille }, { from_m: 900, permille: 0 }];
