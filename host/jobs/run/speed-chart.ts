// Speed over distance for part of one leg: the train, the four curves, the limits and what the unit did.
import type { Kilometres } from '../../railway/kilometres.js';
import { firstIndex, limitsFor, type Route, type RouteSignal } from '../../railway/route.js';
import type { Platform } from '../../railway/stations.js';
import type { Vehicle } from '../../railway/vehicle.js';
import type { Landmark } from '../../simulator/system.js';
import {
  CHARACTER_WIDTH, COLOURS, LEFT, RIGHT, across, chart, legend, lineSymbol, panel, pathOf, placed, positionAxis,
  smallLabel, stroke, titled, upwards, type Scale,
} from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';
import {
  GRADIENT_HEIGHT, TRACK_HEIGHT, gradientPanel, shownSpan, trackLane, trackLegend,
} from '../pages/track-chart.js';
import type { Course, Leg } from './course.js';
import type { Sample } from './sampler.js';
import { STATION_HEIGHT, stationLane } from './station-lane.js';

const SPEED_TOP = 52;
const SPEED_BOTTOM = 352;
const MODE_HEIGHT = 16;

const CURVE_STYLES = [
  { label: 'permitted', colour: COLOURS.green },
  { label: 'warning', colour: COLOURS.yellow },
  { label: 'service', colour: COLOURS.orange },
  { label: 'emergency', colour: COLOURS.red },
];

const outlined = (path: string, colour: string): Markup =>
  html`<path d="${path}" fill="${colour}" stroke="${COLOURS.ink}"/>`;

export const MARKERS: Readonly<Record<string, Markup>> = {
  'warning': outlined('M-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0', '#ffd21f'),
  'service-brake': outlined('M0 -6.5l6.5 6.5l-6.5 6.5l-6.5 -6.5z', COLOURS.orange),
  'emergency-brake': outlined('M-6.5 -5h13l-6.5 12z', COLOURS.red),
  'fault': outlined('M-4 -4h8v8h-8z', '#fff'),
};

/** What the charts of one leg have in common. */
export interface Scene {
  course: Course;
  leg: Leg;
  route: Route;
  vehicle: Vehicle;
  kilometres: Kilometres;
  landmarks: readonly Landmark[];
  platforms: readonly Platform[];
}

/** The first and the last sample of each stretch in which `valueOf` stays the same. */
function spells<T>(
  samples: readonly Sample[],
  valueOf: (sample: Sample) => T,
): { value: T; fromM: number; toM: number }[] {
  const found: { value: T; fromM: number; toM: number }[] = [];
  for (const sample of samples) {
    const [last, value, atM] = [found.at(-1), valueOf(sample), sample.moment.position_m];
    if (last) last.toM = atM;
    if (!last || last.value !== value) found.push({ value, fromM: atM, toM: atM });
  }
  return found;
}

function extent(x: Scale, fromM: number, toM: number): { left: number; width: number } {
  const [left = LEFT, right = RIGHT] = [x(fromM), x(toM)]
    .map((at) => Math.min(RIGHT, Math.max(LEFT, at)))
    .sort((a, b) => a - b);
  return { left, width: right - left };
}

function band(x: Scale, fromM: number, toM: number, bottom: number): Markup | false {
  const { left, width } = extent(x, fromM, toM);
  return (
    width > 0 &&
    bottom > SPEED_TOP &&
    html`<rect x="${left}" y="${SPEED_TOP}" width="${width}" height="${bottom - SPEED_TOP}"/>`
  );
}

function background(x: Scale, y: Scale, { route, vehicle }: Scene, samples: readonly Sample[]): Markup {
  const { fromM, toM } = shownSpan(x, route);
  const limits = limitsFor(route, vehicle)
    .filter((limit) => limit.toM > fromM && limit.fromM < toM)
    .map((limit) =>
      band(x, route.sign * Math.max(limit.fromM, fromM), route.sign * Math.min(limit.toM, toM), y(limit.kmh)),
    );
  const braking = spells(samples, (sample) =>
    sample.isEmergencyBrakeOn ? COLOURS.red : sample.isServiceBrakeOn && COLOURS.orange,
  ).map(
    (spell) =>
      spell.value &&
      spell.toM !== spell.fromM &&
      html`<g fill="${spell.value}" opacity="0.13">${band(x, spell.fromM, spell.toM, SPEED_BOTTOM)}</g>`,
  );
  return html`<g fill="${COLOURS.faint}" opacity="0.11" shape-rendering="crispEdges">${limits}</g>${braking}`;
}

function speedPanel(x: Scale, scene: Scene, samples: readonly Sample[]): Markup {
  const fastestKmh = samples.reduce((most, { moment }) => Math.max(most, moment.speed_kmh), 0);
  const highestKmh = samples.reduce((most, { curvesKmh }) => Math.max(most, curvesKmh.at(-1) ?? 0), 5);
  // A curve far above anything that the train did would flatten the rest.
  const y = upwards(
    0,
    1.04 * Math.max(fastestKmh, Math.min(highestKmh, 1.5 * fastestKmh + 20)),
    SPEED_TOP,
    SPEED_BOTTOM,
    8,
  );
  const path = (kmhOf: (sample: Sample) => number | undefined): string =>
    pathOf(samples.map((sample) => [x(sample.moment.position_m), y(kmhOf(sample) ?? NaN) ?? NaN]));
  const markers = samples
    .flatMap(({ events }) => events)
    .filter(({ event, position_m: atM }) => event in MARKERS && x(atM) >= LEFT && x(atM) <= RIGHT)
    .map(({ event, reason, position_m: atM, speed_kmh: kmh }) =>
      titled(
        `${event} (${reason}) at ${atM.toFixed(1)} m and ${kmh.toFixed(1)} km/h`,
        placed(x(atM), y(kmh), MARKERS[event]),
      ),
    );
  return html`${panel(x, y, 'Speed (km/h)', 8, [
    background(x, y, scene, samples),
    CURVE_STYLES.map(({ colour }, curve) =>
      stroke(
        path(({ curvesKmh }) => curvesKmh[curve]),
        colour,
        1.4,
      ),
    ),
    stroke(
      path(({ moment }) => moment.speed_kmh),
      COLOURS.ink,
      2.2,
    ),
  ])}${markers}`;
}

function modeLane(x: Scale, top: number, samples: readonly Sample[]): Markup {
  const marks = spells(samples, ({ moment }) => moment.mode).map(({ value: mode, fromM, toM }) => {
    const { left, width } = extent(x, fromM, toM);
    const fill = mode === 'FS' ? '#dcefe4' : '#fbeecb';
    const box = html`<rect x="${left}" y="${top}" width="${width}" height="${MODE_HEIGHT}" fill="${fill}"/>`;
    const label = width > 2.5 * CHARACTER_WIDTH && smallLabel(left + width / 2, top + 12, mode);
    return width > 0 && titled(`Mode ${mode}`, [box, label]);
  });
  return html`<text x="${LEFT - 7}" y="${top + 12}" text-anchor="end" fill="${COLOURS.faint}">Mode</text>${marks}\n`;
}

function legends({ route, landmarks }: Scene, samples: readonly Sample[]): Markup[] {
  const happened = new Set(samples.flatMap(({ events }) => events.map(({ event }) => event)));
  return [
    legend(14, [
      { symbol: lineSymbol(COLOURS.ink, 2.5), label: route.sign === 1 ? 'train →' : 'train ←' },
      ...CURVE_STYLES.map(({ label, colour }) => ({ symbol: lineSymbol(colour), label: `${label} curve` })),
      { symbol: lineSymbol('#e4e6ea', 12), label: 'above the line speed' },
    ]),
    legend(35, [
      ...Object.entries(MARKERS)
        .filter(([event]) => happened.has(event))
        .map(([event, symbol]) => ({ symbol, label: event.replace('-', ' ') })),
      ...trackLegend(route, landmarks),
    ]),
  ];
}

/** Each signal has the aspect that it showed when the front reached it, or at the end of the leg. */
export function speedChart(scene: Scene, fromM: number, toM: number): Markup {
  const {
    course,
    leg: { samples: all },
    route,
    landmarks,
  } = scene;
  const x = across(fromM, toM);
  const indexPast = (distanceM: number): number =>
    firstIndex(all, ({ moment }) => route.sign * moment.position_m > distanceM);
  const span = shownSpan(x, route);
  const samples = all.slice(Math.max(0, indexPast(span.fromM) - 1), indexPast(span.toM) + 1);
  const timeAt = ({ atM }: RouteSignal): number => (all[indexPast(atM)] ?? all.at(-1))?.moment.time_s ?? 0;
  const trackTop = SPEED_BOTTOM + MODE_HEIGHT + 6;
  const gradientTop = trackTop + TRACK_HEIGHT + 4 + (scene.platforms.length > 0 ? STATION_HEIGHT : 0);
  return chart('Speed over distance', gradientTop + GRADIENT_HEIGHT + 40, [
    legends(scene, samples),
    speedPanel(x, scene, samples),
    modeLane(x, SPEED_BOTTOM + 4, samples),
    trackLane(x, trackTop, route, landmarks, (entry) => course.aspectAt(entry.signal, timeAt(entry))),
    stationLane(x, trackTop + TRACK_HEIGHT, scene.platforms),
    gradientPanel(x, gradientTop, route),
    positionAxis(x, gradientTop + GRADIENT_HEIGHT, scene.kilometres),
  ]);
}
