// Random networks as a planner would hand them in: drawn like the campaign's, and then mended as `zbms check` advises.
import { Random } from '../../host/base/random.js';
import { checkLine } from '../../host/jobs/check/check.js';
import { signOf } from '../../host/railway/fields.js';
import type { Line, Signal } from '../../host/railway/line.js';
import type { Vehicle } from '../../host/railway/vehicle.js';
import { systemNamed } from '../../host/systems/index.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { isUnsafe, type Finding } from '../../host/systems/shared/finding.js';
import { Draft } from '../../host/systems/shared/generator/draft.js';
import { layLine } from '../../host/systems/shared/generator/lines.js';
import { NETWORK } from '../../host/systems/shared/generator/networks.js';
import { randomVehicle } from '../../host/systems/shared/generator/vehicles.js';

const LENGTH_M = [1800, 3000] as const;
/** The longest cycle is the worst for the unit, and the cheapest to simulate. */
const CYCLE_MS = 100;
const MOST_CHECKS = 3;
/** Of the campaign's ingredients, those that are part of a line's plan or a vehicle's settings. */
const PLANNED = /^(route-speeds|temporary-restrictions|rack|settings|linking|release-.*|point-section|signal-kinds)$/;

export interface Checked { line: Line; vehicle: Vehicle; findings: Finding[] }

function draw(random: Random): Pick<Checked, 'line' | 'vehicle'> {
  const { recipe } = systemNamed('zbms');
  for (;;) {
    const drawn = randomVehicle(random, recipe.topSpeedsKmh);
    const vehicle = { ...drawn, cycle_ms: CYCLE_MS, brake_models: drawn.brake_models.slice(0, 1) };
    const draft = new Draft(random, vehicle, random.integer(...LENGTH_M), (input) => scenarioSchema.parse(input));
    layLine(draft, recipe.terrain);
    NETWORK.add(draft);
    if (!draft.line.tracks && !draft.line.stations?.some(({ tracks = 1 }) => tracks > 1)) continue;
    for (const { name, chance, add } of recipe.ordinary) if (PLANNED.test(name) && random.chance(chance)) add(draft);
    recipe.plan(draft);
    return draft.parsed;
  }
}

/** Takes one of the remedies that a finding names, to the letter. */
function follow({ message, signal: name }: Finding, signals: Signal[], random: Random): void {
  const signal = signals.find((one) => one.name === name);
  const said = (pattern: RegExp): string | undefined => pattern.exec(message)?.[1];
  const [overlapM, zoneM] = [said(/danger point at least ([\d.]+) m beyond/), said(/release_zone_m of at least (\d+)/)];
  const passed = signals.find((one) => one.name === said(/Give (.+) `kind: entry`/));
  if (passed) {
    passed.kind = 'entry';
  } else if (signal && /give (it|the signal) a loop \(|its loop/i.test(message) && (!overlapM || random.chance(0.4))) {
    Object.assign(signal, { release: 'loop', release_zone_m: Math.max(signal.release_zone_m, Number(zoneM ?? 0)) });
  } else if (signal && overlapM) {
    const sign = signOf(signal.direction);
    const nowM = sign * ((signal.danger_point_m ?? signal.at_m) - signal.at_m);
    signal.danger_point_m = signal.at_m + sign * Math.max(nowM, Number(overlapM));
  }
}

/** With the findings of its last check. A planner who has only warnings left mends them on every other network. */
export function checkedNetwork(seed: number, number: number): Checked {
  const random = new Random(seed, number);
  const { vehicle, line: drawn } = draw(random);
  for (let [line, checks] = [drawn, 1]; ; checks++) {
    const { findings } = checkLine(line, [vehicle]);
    const signals = line.signals.map((signal) => ({ ...signal }));
    for (const finding of findings) follow(finding, signals, random);
    const isContent = !findings.some(isUnsafe) && number % 2 === 1;
    if (isContent || checks === MOST_CHECKS || JSON.stringify(signals) === JSON.stringify(line.signals)) {
      return { line, vehicle, findings };
    }
    ({ line } = scenarioSchema.parse({ vehicle, line: { ...line, signals } }));
  }
}
