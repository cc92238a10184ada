// The whole run over time: its speed, and below that its place among the stations, as in a graphic timetable.
import type { StationEntry } from '../../railway/network-keys.js';
import {
  COLOURS, LEFT, RIGHT, across, bottomAxis, chart, legend, lineSymbol, panel, pathOf, placed, stroke, titled, upwards,
  type Scale,
} from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';
import type { Sample } from './sampler.js';
import { MARKERS } from './speed-chart.js';

const SPEED = { top: 30, bottom: 190 };
const PLACE = { top: 204, bottom: 424 };
const LINE_HEIGHT = 13;
/** Longer runs count in minutes, and longer ways in kilometres. */
const MOST_SECONDS = 600;
const MOST_METRES = 8000;

const highest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), -Infinity);

/** A name is left out where it would run into the one before. */
function stationBands(y: Scale, stations: readonly StationEntry[], unitM: number): Markup[] {
  let namedAt = Infinity;
  return stations.toSorted((a, b) => a.from_m - b.from_m).flatMap(({ name, from_m, to_m }) => {
    const [top, bottom] = [Math.max(PLACE.top, y(to_m / unitM)), Math.min(PLACE.bottom, y(from_m / unitM))];
    if (bottom < top) return [];
    const textAt = Math.min(PLACE.bottom - 3, Math.max(PLACE.top + 11, (top + bottom) / 2 + 4));
    const hasRoom = namedAt - textAt >= LINE_HEIGHT;
    if (hasRoom) namedAt = textAt;
    return titled(name, [
      html`<rect x="${LEFT}" y="${top}" width="${RIGHT - LEFT}" height="${Math.max(1, bottom - top)}"
 fill="${COLOURS.blue}" opacity="0.12"/>`,
      hasRoom && html`<text x="${(LEFT + RIGHT) / 2}" y="${textAt}" text-anchor="middle" font-size="11"
 fill="${COLOURS.blue}">${name}</text>`,
    ]);
  });
}

export function timeChart(samples: readonly Sample[], stations: readonly StationEntry[]): Markup {
  const moments = samples.map(({ moment }) => moment);
  const endS = Math.max(1, moments.at(-1)?.time_s ?? 0);
  const unitS = endS > MOST_SECONDS ? 60 : 1;
  const x = across(0, endS / unitS);
  const lowM = -highest(moments.map(({ position_m }) => -position_m));
  const highM = highest(moments.map(({ position_m }) => position_m));
  const unitM = highM > MOST_METRES ? 1000 : 1;
  const fastestKmh = highest([5, ...moments.map(({ speed_kmh }) => speed_kmh)]);
  const speed = upwards(0, 1.25 * fastestKmh, SPEED.top, SPEED.bottom, 4);
  const place = upwards(lowM / unitM, Math.max(highM, lowM + 10) / unitM, PLACE.top, PLACE.bottom, 10);
  const curve = (y: Scale, valueOf: (sample: Sample) => number | undefined): string =>
    pathOf(samples.map((sample) => [x(sample.moment.time_s / unitS), y(valueOf(sample) ?? NaN) ?? NaN]));
  const markers = samples.flatMap(({ events }) => events).filter(({ event }) => event in MARKERS)
    .map(({ event, reason, time_s: timeS, speed_kmh: kmh }) =>
      titled(`${event} (${reason}) at ${timeS.toFixed(1)} s`, placed(x(timeS / unitS), speed(kmh), MARKERS[event])));
  return chart('Speed and position over time', PLACE.bottom + 40, [
    legend(14, [
      { symbol: lineSymbol(COLOURS.ink, 2.5), label: 'train' },
      { symbol: lineSymbol(COLOURS.green), label: 'permitted curve' },
    ]),
    panel(x, speed, 'Speed (km/h)', 4, [
      stroke(curve(speed, ({ curvesKmh }) => curvesKmh[0]), COLOURS.green, 1.4),
      stroke(curve(speed, ({ moment }) => moment.speed_kmh), COLOURS.ink, 2),
    ]),
    markers,
    panel(x, place, `Position (${unitM === 1 ? 'm' : 'km from the start'})`, 5, [
      stationBands(place, stations, unitM),
      stroke(curve(place, ({ moment }) => moment.position_m / unitM), COLOURS.ink, 2),
    ]),
    bottomAxis(x, PLACE.bottom, `Time (${unitS === 1 ? 's' : 'min'})`),
  ]);
}
