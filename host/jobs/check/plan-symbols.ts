// The symbols of the track plan, each drawn around its place on the track.
import type { Landmark } from '../../simulator/system.js';
import { COLOURS, legend, stroke } from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';
import { LANDMARK_SYMBOLS, RACK_COLOUR } from '../pages/track-chart.js';

export const PLATFORM_COLOUR = '#d5dae1';
export const SEVERITY_COLOURS = { unsafe: COLOURS.red, warning: '#a06a00' };
export const DANGER_POINT = stroke('M0 -5V5', COLOURS.red, 2);
/** From the track to the middle of a signal's head. */
export const MAST = 14;

/** The head points the way that its trains run. Those for trains running up stand above the track, the others below. */
export const signalSymbol = (sign: number, colour: string): Markup =>
  html`${stroke(`M0 0V${-sign * MAST}`, colour, 1.2)}
<path d="M0 ${-sign * MAST - 5}l${sign * 10} 5l${-sign * 10} 5z" fill="${colour}"/>`;

export const bufferStopSymbol = (sign: number, colour: string): Markup =>
  stroke(`M${-sign * 4} -7H0V7H${-sign * 4}`, colour, 3);

export const badgeWidth = (text: string): number => 10 + 7 * text.length;

export const findingBadge = (text: string, colour: string): Markup =>
  html`<rect x="${-badgeWidth(text) / 2}" y="-8" width="${badgeWidth(text)}" height="16" rx="8" fill="${colour}"/>
<text y="4" text-anchor="middle" font-size="11" font-weight="600" fill="#fff">${text}</text>`;

/** With a white edge, so that it can be read over a line. */
export const label = (x: number, y: number, text: string, colour: string = COLOURS.ink): Markup =>
  html`<text x="${x}" y="${y}" font-size="11" fill="${colour}" stroke="#fff" stroke-width="3"
 paint-order="stroke">${text}</text>`;

interface Drawn { kinds: ReadonlySet<Landmark['kind']>; hasBuffers: boolean; hasRack: boolean; hasPlatform: boolean }

/** Takes 44 units. */
export function planLegend({ kinds, hasBuffers, hasRack, hasPlatform }: Drawn): Markup[] {
  const head = (sign: number): Markup =>
    html`<g transform="translate(${-sign * 4} ${sign * (MAST - 4)})">${signalSymbol(sign, COLOURS.ink)}</g>`;
  return [
    legend(12, [
      { symbol: head(1), label: 'signal, up' },
      { symbol: head(-1), label: 'signal, down' },
      { symbol: DANGER_POINT, label: 'danger point' },
      ...(hasBuffers ? [{ symbol: bufferStopSymbol(1, COLOURS.ink), label: 'buffer stop' }] : []),
      ...Object.entries(SEVERITY_COLOURS).map(([name, colour]) =>
        ({ symbol: findingBadge('n', colour), label: `${name}, finding n` })),
    ]),
    legend(34, [
      ...[...kinds].map((kind) => ({
        symbol: kind === 'loop' ? stroke('M-10 0H10', COLOURS.blue, 2) : LANDMARK_SYMBOLS[kind],
        label: kind === 'other' ? 'border' : kind.replace('-', ' '),
      })),
      ...(hasRack ? [{ symbol: stroke('M-10 0H10', RACK_COLOUR, 5), label: 'rack' }] : []),
      ...(hasPlatform ? [{ symbol: stroke('M-10 0H10', PLATFORM_COLOUR, 10), label: 'platform' }] : []),
    ]),
  ];
}
