// The line below a chart over distance: signals, balises and other landmarks, then gradient and rack.
import type { Aspect } from '../../railway/line.js';
import { spansWithin, type Route, type RouteSignal, type Span } from '../../railway/route.js';
import { shortName } from '../../railway/stations.js';
import type { Landmark } from '../../simulator/system.js';
import {
  CHARACTER_WIDTH, COLOURS, LEFT, RIGHT, panel, pathOf, placed, smallLabel, stroke, titled, upwards, type Point,
  type Scale,
} from './chart.js';
import { html, type Markup } from './html.js';

export const TRACK_HEIGHT = 52;
export const GRADIENT_HEIGHT = 76;
const LONGEST_NAME = 14;
export const RACK_COLOUR = '#8a63c9';

const ASPECT_COLOURS: Record<Aspect, string> = {
  stop: COLOURS.red,
  proceed: COLOURS.green,
  auxiliary: COLOURS.orange,
  dark: COLOURS.ink,
};

export const LANDMARK_SYMBOLS: Record<Landmark['kind'], Markup> = {
  'balise-group': html`<path d="M0 -4l4 7h-8z" fill="${COLOURS.blue}"/>`,
  'magnet': html`<path d="M-3 -3h6v6h-6z" fill="${RACK_COLOUR}"/>`,
  'loop': html`<path d="M-1 -3h2v6h-2z" fill="${COLOURS.blue}"/>`,
  'level-crossing': stroke('M-4 -4l8 8m0 -8l-8 8', COLOURS.ink),
  'other': html`<circle r="2.5" fill="${COLOURS.faint}"/>`,
};
const DANGER_POINT = stroke('M0 -6V6', COLOURS.red, 2.5);
const BUFFER_STOP = stroke('M0 -14V6', COLOURS.ink, 4);
const signalSymbol = (colour: string): Markup => html`<circle r="4.5" fill="${colour}" stroke="#fff"/>`;

export function trackLegend(route: Route, landmarks: readonly Landmark[]): { symbol: Markup; label: string }[] {
  const kinds = [...new Set(landmarks.map(({ kind }) => kind))].filter((kind) => kind !== 'other');
  return [
    ...(route.signals.length > 0
      ? [
          { symbol: signalSymbol(COLOURS.red), label: 'signal' },
          { symbol: DANGER_POINT, label: 'danger point' },
        ]
      : []),
    ...kinds.map((kind) => ({
      symbol: kind === 'loop' ? stroke('M-10 0H10', COLOURS.blue) : LANDMARK_SYMBOLS[kind],
      label: kind.replace('-', ' '),
    })),
    ...(route.racks.length > 0 ? [{ symbol: stroke('M-10 0H10', RACK_COLOUR, 5), label: 'rack' }] : []),
  ];
}

const isShown = (at: number): boolean => at >= LEFT - 0.5 && at <= RIGHT + 0.5;
const within = (at: number): number => Math.min(RIGHT, Math.max(LEFT, at));
const level = (from: number, to: number, y: number): string =>
  `M${within(from).toFixed(1)} ${y}H${within(to).toFixed(1)}`;

/** The part of the route that `x` shows, in distances along the route. */
export function shownSpan(x: Scale, { sign }: Route): Span {
  const ends = x.domain().map((atM) => sign * atM);
  return { fromM: Math.min(...ends), toM: Math.max(...ends) };
}

/** A name is left out where it would run into another; signals at stop are named first and drawn on top. */
function signalMarks(x: Scale, railY: number, route: Route, aspectOf: (signal: RouteSignal) => Aspect): Markup[] {
  const named: Point[] = [];
  return route.signals
    .filter(({ signal }) => isShown(x(signal.at_m)))
    .map((entry) => ({ ...entry, aspect: aspectOf(entry) }))
    .sort((a, b) => Number(a.aspect === 'proceed') - Number(b.aspect === 'proceed'))
    .map(({ signal: { name, at_m: atM, buffer_stop: isBufferStop }, dangerPointM, aspect }) => {
      const short = isBufferStop ? 'buffer stop' : shortName(name);
      const label = short.length > LONGEST_NAME ? `${[...short].slice(0, LONGEST_NAME - 1).join('')}…` : short;
      const half = (label.length * CHARACTER_WIDTH) / 2 + 2;
      const middle = Math.min(x(atM), RIGHT + 14 - half);
      const hasRoom = named.every(([from, to]) => middle + half < from || middle - half > to);
      if (hasRoom) named.push([middle - half, middle + half]);
      const dangerX = x(route.sign * dangerPointM);
      const caption = hasRoom && smallLabel(middle, railY - 22, label);
      if (isBufferStop) return titled(`${name} at ${atM} m`, [placed(x(atM), railY, BUFFER_STOP), caption]);
      return titled(`Signal ${name} at ${atM} m: ${aspect}`, [
        stroke(`M${x(atM).toFixed(1)} ${railY}v-12`, COLOURS.faint, 1),
        aspect !== 'proceed' && isShown(dangerX) && placed(dangerX, railY, DANGER_POINT),
        placed(x(atM), railY - 14, signalSymbol(ASPECT_COLOURS[aspect])),
        caption,
      ]);
    })
    .reverse();
}

/** Where they crowd, landmarks shrink, and those of a kind that fall on one spot are drawn once. */
function landmarkMarks(x: Scale, y: number, landmarks: readonly Landmark[]): Markup[] {
  const shown = landmarks.filter(
    ({ atM, toM = atM }) => Math.max(x(atM), x(toM)) >= LEFT && Math.min(x(atM), x(toM)) <= RIGHT,
  );
  const size = shown.length > 100 ? 0.5 : 1;
  const spots = new Map(shown.map((landmark) => [`${landmark.kind} ${Math.round(x(landmark.atM) / 2)}`, landmark]));
  return [...spots.values()].map(({ kind, atM, toM, label }) =>
    titled(`${label} at ${atM} m`, [
      toM !== undefined && stroke(level(x(atM), x(toM), y), COLOURS.blue),
      placed(within(x(atM)), y, html`<g transform="scale(${size})">${LANDMARK_SYMBOLS[kind]}</g>`),
    ]),
  );
}

export function trackLane(
  x: Scale,
  top: number,
  route: Route,
  landmarks: readonly Landmark[],
  aspectOf: (signal: RouteSignal) => Aspect,
): Markup {
  const railY = top + 36;
  const { fromM, toM } = shownSpan(x, route);
  const racks = spansWithin(route.racks, fromM, toM).map((rack) =>
    level(x(route.sign * Math.max(rack.fromM, fromM)), x(route.sign * Math.min(rack.toM, toM)), railY),
  );
  return html`${stroke(level(LEFT, RIGHT, railY), COLOURS.faint)}${stroke(racks.join(''), RACK_COLOUR, 5)}
${landmarkMarks(x, railY + 8, landmarks)}${signalMarks(x, railY, route, aspectOf)}`;
}

/** Uphill in the direction of the route is positive. */
export function gradientPanel(x: Scale, top: number, route: Route): Markup {
  const { fromM, toM } = shownSpan(x, route);
  const slopes = spansWithin(route.slopes, fromM, toM);
  const low = slopes.reduce((least, { permille }) => Math.min(least, permille), -2);
  const high = slopes.reduce((most, { permille }) => Math.max(most, permille), 2);
  const margin = (high - low) / 10;
  const y = upwards(low - margin, high + margin, top, top + GRADIENT_HEIGHT, 10);
  const at = (distanceM: number, permille: number): Point => [within(x(route.sign * distanceM)), y(permille)];
  const steps = slopes.flatMap((slope) => [
    at(Math.max(slope.fromM, fromM), slope.permille),
    at(Math.min(slope.toM, toM), slope.permille),
  ]);
  return panel(
    x,
    y,
    'Gradient (‰)',
    3,
    html`<path d="${pathOf([at(fromM, 0), ...steps, at(toM, 0)])}Z" fill="#c9d6e4" fill-opacity="0.7"/>${stroke(
      pathOf(steps),
      '#5b7694',
      1,
    )}`,
  );
}
