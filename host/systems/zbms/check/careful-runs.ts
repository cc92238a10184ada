// Lets the careful driver run over the whole line, and names each place where the unit brakes him or he cannot go on.
// The wheels are 2 % smaller than the unit believes, so that it takes the train to be faster and further than it is.
import type { Consist } from '../../../railway/consist.js';
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import type { ScenarioEvent } from '../../../railway/scenario.js';
import { Simulation } from '../../../simulator/simulation.js';
import { WHEEL_TOLERANCE_PERCENT } from '../../../simulator/wheels.js';
import type { RunEvent } from '../../../simulator/world.js';
import { finding, metres, trainName, type Finding } from '../../shared/finding.js';
import { hasLoop } from '../trackside/orders.js';
import type { Plan } from '../trackside/plan.js';
import { neededZoneM } from '../trackside/stop-board.js';
import { baseScenario, type TrialBench } from './trials.js';

/** A signal at stop clears once the train has stood for this long. */
const WAITING_S = 3;
/** A run is given up if it averages less than this. */
const SLOWEST_MS = 0.2;
/** Brakes for the same reason within this distance are one finding. */
const SAME_PLACE_M = 300;

const CEILING = [
  'the telegrams set a lower speed there than the line does',
  'Give the groups before it more balises, list a further one, or put the limits on whole metres',
] as const;
const CURVE = [
  'a braking curve begins sooner than he can expect', 'List a linked group shortly before, or lengthen the overlap',
] as const;
const CAUSES: Record<string, readonly [string, string]> =
  { 'ceiling-speed': CEILING, 'speed-target': CURVE, 'stop-target': CURVE };

const signalAhead = ({ signals }: Route, frontM: number): RouteSignal | undefined =>
  signals[firstIndex(signals, ({ atM }) => atM >= frontM)];

const driverOf = (train: Consist, { direction }: Route): string =>
  `A careful driver of ${trainName(train)}, running ${direction},`;

function braked(train: Consist, route: Route, { position_m, speed_kmh, reason }: RunEvent): Finding {
  const [why, remedy] = CAUSES[reason] ?? [`the reason is ${reason}`, 'Drive there with `zbms run` to see the events'];
  return finding('warning', 'careful-driver-braked', position_m,
    `${driverOf(train, route)} is braked at ${Math.round(speed_kmh)} km/h: ${why}`, remedy);
}

function held(plan: Plan, train: Consist, route: Route, frontM: number): Finding {
  const next = signalAhead(route, frontM);
  const zoneM = next && hasLoop(next) ? neededZoneM(plan, route, next) : 0;
  return finding('warning', 'careful-driver-held', route.sign * frontM,
    `${driverOf(train, route)} cannot go on although the line is clear`,
    next && zoneM > next.signal.release_zone_m
      ? `Give signal ${next.signal.name} a release zone of at least ${metres(zoneM)}`
      : 'Lengthen the overlap of the next signal, or list a linked group before it');
}

function drive(plan: Plan, train: Consist, route: Route, aspect: 'proceed' | 'stop', bench: TrialBench): Finding[] {
  const base = baseScenario(plan, train, bench);
  const events: ScenarioEvent[] = [
    ...route.signals.map(({ signal }): ScenarioEvent => ({ at_s: 0, signal: signal.name, aspect })),
    { at_s: 0, fault: 'wheel-diameter-error', percent: -WHEEL_TOLERANCE_PERCENT },
  ];
  const start = { ...base.start, direction: route.direction };
  const simulation = new Simulation(
    { ...base, start, events, max_time_s: base.max_time_s + plan.line.length_m / SLOWEST_MS },
    { ...bench.system, start: (world) => bench.layOut(world, plan, [...plan.groups]) },
    bench.openUnit(bench.system.product),
  );
  const { world } = simulation;
  for (let movedAtS = 0; !simulation.ending;) {
    void simulation.cycle();
    if (world.movedM !== 0) movedAtS = world.timeS;
    if (world.timeS - movedAtS < WAITING_S) continue;
    movedAtS = world.timeS;
    const { signal } = signalAhead(route, world.train.alongM) ?? {};
    if (signal && world.aspectOf(signal) === 'stop') simulation.apply({ signal: signal.name, aspect: 'proceed' });
  }
  const brakes = world.events.filter(({ event }) => event === 'service-brake' || event === 'emergency-brake');
  return [
    ...brakes.map((brake) => braked(train, route, brake)),
    ...(simulation.ending === 'end-of-line' ? [] : [held(plan, train, route, world.train.alongM)]),
  ];
}

/** Once with every signal clear, and once with each at stop until the train stands before it. */
export function checkCarefulRuns(plan: Plan, train: Consist, route: Route, bench: TrialBench): Finding[] {
  const aspects = route.signals.length > 0 ? (['proceed', 'stop'] as const) : (['proceed'] as const);
  const findings: Finding[] = [];
  for (const found of aspects.flatMap((aspect) => drive(plan, train, route, aspect, bench))) {
    const isKnown = findings
      .some(({ rule, at_m }) => rule === found.rule && Math.abs(at_m - found.at_m) < SAME_PLACE_M);
    if (!isKnown) findings.push(found);
  }
  return findings;
}
