// The stations below a chart over distance, each with the track that the train took and its platform.
import type { Platform } from '../../railway/stations.js';
import { CHARACTER_WIDTH, COLOURS, LEFT, RIGHT, smallLabel, titled, type Scale } from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';

export const STATION_HEIGHT = 26;

const within = (at: number): number => Math.min(RIGHT, Math.max(LEFT, at));

/** A name is left out where it would run into the one before. */
export function stationLane(x: Scale, top: number, platforms: readonly Platform[]): Markup[] {
  let namedTo = -Infinity;
  const bar = (fromM: number, toM: number, opacity: number): Markup =>
    html`<rect x="${within(x(fromM))}" y="${top}" width="${within(x(toM)) - within(x(fromM))}" height="6"
 fill="${COLOURS.blue}" opacity="${opacity}"/>`;
  return platforms.filter(({ station }) => x(station.to_m) > LEFT && x(station.from_m) < RIGHT)
    .map(({ station, name, fromM, toM }) => {
      const label = station.tracks === undefined && name === `${station.name} 1` ? station.name : name;
      const half = (label.length * CHARACTER_WIDTH) / 2;
      const middle = Math.min((within(x(station.from_m)) + within(x(station.to_m))) / 2, RIGHT + 14 - half);
      const hasRoom = middle - half > namedTo;
      if (hasRoom) namedTo = middle + half;
      return titled(`${label}, platform from ${fromM} to ${toM} m`, [
        bar(station.from_m, station.to_m, 0.25), bar(fromM, toM, 0.7), hasRoom && smallLabel(middle, top + 19, label),
      ]);
    });
}
