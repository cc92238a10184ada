// Lets the careful driver run over every track, and names each place where the unit brakes him or he cannot go on.
// The wheels are 2 % smaller than the unit believes, so that it takes the train to be faster and further than it is.
import type { Aspect } from '../../../railway/line.js';
import { firstIndex, type Route, type RouteSignal, type Span } from '../../../railway/route.js';
import type { ScenarioEvent } from '../../../railway/scenario.js';
import { WHEEL_TOLERANCE_PERCENT } from '../../../simulator/wheels.js';
import type { RunEvent } from '../../../simulator/world.js';
import { finding, trainName, type Finding } from '../finding.js';
import type { Course } from './course.js';
import { turned } from './ways.js';

/** A signal at stop clears once the train has stood for this long. */
const WAITING_S = 3;
/** A run is given up if it averages less than this. */
const SLOWEST_MS = 0.2;
const START_UP_S = 600;
/** Brakes for the same reason within this distance are one finding. */
const SAME_PLACE_M = 300;
/** Off the main way, he begins this far before the points and goes on as far beyond them. */
const AROUND_DETOUR_M = { before: 400, beyond: 50 };
/** He has arrived once he stands this near a buffer stop. */
const AT_BUFFERS_M = 100;
const LAID_BEYOND_M = 1000;

const CEILING = [
  'the telegrams set a lower speed there than the line does',
  'Give the groups before it more balises, list a further one, or put the limits on whole metres',
] as const;
const CURVE = [
  'a braking curve begins sooner than he can expect', 'List a linked group shortly before, or lengthen the overlap',
] as const;
const CAUSES: Record<string, readonly [string, string]> =
  { 'ceiling-speed': CEILING, 'speed-target': CURVE, 'stop-target': CURVE };

/** What would let him go on at this signal, if the system knows better than the usual advice. */
type HeldRemedy = (route: Route, signal: RouteSignal) => string | undefined;

const signalAhead = ({ signals }: Route, frontM: number): RouteSignal | undefined =>
  signals[firstIndex(signals, ({ atM }) => atM >= frontM)];

const driverOf = ({ train }: Course, { direction }: Route): string =>
  `A careful driver of ${trainName(train)}, running ${direction},`;

function braked(course: Course, route: Route, { position_m, speed_kmh, reason }: RunEvent): Finding {
  const [why, remedy] = CAUSES[reason] ?? [`the reason is ${reason}`, 'Drive there with `zbms run` to see the events'];
  return finding('warning', 'careful-driver-braked', position_m,
    `${driverOf(course, route)} is braked at ${Math.round(speed_kmh)} km/h: ${why}`, remedy);
}

function held(course: Course, route: Route, frontM: number, remedy?: HeldRemedy): Finding[] {
  const next = signalAhead(route, frontM);
  if (next?.signal.buffer_stop && next.atM - frontM < AT_BUFFERS_M) return [];
  return [finding('warning', 'careful-driver-held', route.sign * frontM,
    `${driverOf(course, route)} cannot go on although the line is clear`,
    (next && remedy?.(route, next)) ?? 'Lengthen the overlap of the next signal, or list a linked group before it')];
}

/** The whole of the main way; of another, each stretch where it leaves that one. */
function stretchesOf(course: Course, route: Route): Span[] {
  if (course.way.isMain) return [{ fromM: -Infinity, toM: Infinity }];
  const sources = course.sources(route);
  const stretches: Span[] = [];
  for (const detour of course.way.detours.map((section) => turned(route, section)).sort((a, b) => a.fromM - b.fromM)) {
    const source = sources[firstIndex(sources, ({ fromM }) => fromM > detour.fromM - AROUND_DETOUR_M.before) - 1];
    const fromM = source && source.fromM > course.firstM(route) ? course.justBefore(route, source) : -Infinity;
    const toM = detour.toM + course.train.lengthM + AROUND_DETOUR_M.beyond;
    const last = stretches.at(-1);
    if (last && last.toM >= fromM) last.toM = toM;
    else stretches.push({ fromM, toM });
  }
  return stretches;
}

function drive(course: Course, route: Route, stretch: Span, aspect: Aspect, remedy?: HeldRemedy): Finding[] {
  const laid = { ...stretch, toM: stretch.toM + LAID_BEYOND_M };
  const events = route.signals.filter(({ signal, atM }) => !signal.buffer_stop && atM < laid.toM)
    .slice(Math.max(0, firstIndex(route.signals, ({ atM }) => atM > stretch.fromM) - 1))
    .map(({ signal }): ScenarioEvent => ({ at_s: 0, signal: signal.name, aspect }));
  events.push({ at_s: 0, fault: 'wheel-diameter-error', percent: -WHEEL_TOLERANCE_PERCENT });
  const simulation = course.begin(route, laid, events, false);
  const { world, world: { train } } = simulation;
  const lastS = START_UP_S + (Math.min(stretch.toM, route.endM) - train.alongM) / SLOWEST_MS;
  for (let movedAtS = 0; !simulation.ending && train.alongM < stretch.toM && world.timeS < lastS;) {
    void simulation.cycle();
    if (world.movedM !== 0) movedAtS = world.timeS;
    if (world.timeS - movedAtS < WAITING_S) continue;
    movedAtS = world.timeS;
    const { signal } = signalAhead(route, train.alongM) ?? {};
    const isWaiting = signal && !signal.buffer_stop && world.aspectOf(signal) === 'stop';
    if (isWaiting) simulation.apply({ signal: signal.name, aspect: 'proceed' });
  }
  const brakes = world.events.filter(({ event }) => event === 'service-brake' || event === 'emergency-brake');
  const isThrough = simulation.ending === 'end-of-line' || train.alongM >= stretch.toM;
  return [
    ...brakes.map((brake) => braked(course, route, brake)),
    ...(isThrough ? [] : held(course, route, train.alongM, remedy)),
  ];
}

/** Once with every signal clear, and once with each at stop until the train stands before it. */
export function checkCarefulRuns(course: Course, remedy?: HeldRemedy): Finding[] {
  return course.way.used.flatMap((route) => {
    const aspects = route.signals.length > 0 ? (['proceed', 'stop'] as const) : (['proceed'] as const);
    const all = stretchesOf(course, route)
      .flatMap((stretch) => aspects.flatMap((aspect) => drive(course, route, stretch, aspect, remedy)));
    const findings: Finding[] = [];
    for (const found of all) {
      const isKnown = findings
        .some(({ rule, at_m }) => rule === found.rule && Math.abs(at_m - found.at_m) < SAME_PLACE_M);
      if (!isKnown) findings.push(found);
    }
    return findings;
  });
}
