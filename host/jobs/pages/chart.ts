// The parts of a chart. Colours and fonts are attributes, so a chart also works as an SVG file of its own.
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import { hasKilometres, kilometreAt, type Kilometres } from '../../railway/kilometres.js';
import { html, type Content, type Markup } from './html.js';

export type Scale = ScaleLinear<number, number>;
export type Point = [x: number, y: number];

const WIDTH = 1100;
export const LEFT = 62;
export const RIGHT = WIDTH - 18;
/** What a character of a label takes at most, on average. */
export const CHARACTER_WIDTH = 6.6;

export const COLOURS = {
  ink: '#1c2430',
  faint: '#566170',
  grid: '#e6e9ee',
  frame: '#b8c0cb',
  shade: '#eef0f4',
  green: '#1a8f55',
  yellow: '#d9a900',
  orange: '#ee7418',
  red: '#d1242f',
  blue: '#2f6fb5',
};

export function chart(title: string, height: number, content: Content): Markup {
  return html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}"
 font-family="system-ui, sans-serif" font-size="12" fill="${COLOURS.ink}">
<rect width="${WIDTH}" height="${height}" fill="#fff"/>
${content}</svg>`;
}

export const across = (from: number, to: number): Scale => scaleLinear([from, to], [LEFT, RIGHT]);

/** Widened to round values. */
export const upwards = (low: number, high: number, top: number, bottom: number, ticks: number): Scale =>
  scaleLinear([low, high], [bottom, top]).nice(ticks);

export const placed = (x: number, y: number, content: Content): Markup =>
  html`<g transform="translate(${x} ${y})">${content}</g>`;

/** The title shows when the pointer rests on the content. */
export const titled = (title: string, content: Content): Markup => html`<g><title>${title}</title>${content}</g>\n`;

export const smallLabel = (x: number, y: number, text: string): Markup =>
  html`<text x="${x}" y="${y}" text-anchor="middle" font-size="11">${text}</text>`;

const bounds = (y: Scale): Point => y.range().toReversed() as Point;

/** Grid, frame and the axis on the left, with `content` cut off at the frame. */
export function panel(x: Scale, y: Scale, label: string, ticks: number, content: Content): Markup {
  const [top, bottom] = bounds(y);
  const [width, height] = [RIGHT - LEFT, bottom - top];
  const grid = [
    ...x.ticks(10).map((value) => `M${x(value).toFixed(1)} ${top}V${bottom}`),
    ...y.ticks(ticks).map((value) => `M${LEFT} ${y(value).toFixed(1)}H${RIGHT}`),
  ];
  const values = y.ticks(ticks).map((value) => html`<text x="${LEFT - 7}" y="${y(value) + 4}">${value}</text>`);
  return html`<path d="${grid.join('')}" stroke="${COLOURS.grid}"/>
<svg x="${LEFT}" y="${top}" width="${width}" height="${height}"
 viewBox="${LEFT} ${top} ${width} ${height}">${content}</svg>
<rect x="${LEFT}" y="${top}" width="${width}" height="${height}" fill="none" stroke="${COLOURS.frame}"/>
<g fill="${COLOURS.faint}" text-anchor="end">${values}
<text transform="translate(16 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${label}</text></g>\n`;
}

/** Takes 36 units below `top`. The values are shown divided by `unit`. */
export function bottomAxis(x: Scale, top: number, label: string, unit = 1): Markup {
  return html`<g fill="${COLOURS.faint}" text-anchor="middle">${x
    .ticks(10)
    .map(
      (value) => html`<text x="${x(value)}" y="${top + 16}">${value / unit}</text>`,
    )}<text x="${(LEFT + RIGHT) / 2}" y="${top + 33}">${label}</text></g>\n`;
}

export function positionAxis(x: Scale, top: number, kilometres: Kilometres): Markup {
  if (hasKilometres(kilometres)) {
    const labels = x.ticks(10).map((atM) => html`<text x="${x(atM)}" y="${top + 16}">${atM} m</text>
<text x="${x(atM)}" y="${top + 31}">km ${kilometreAt(kilometres, atM)?.toFixed(3)}</text>`);
    return html`<g fill="${COLOURS.faint}" text-anchor="middle">${labels}</g>\n`;
  }
  const isLong = x.invert(RIGHT) - x.invert(LEFT) > 8000;
  return bottomAxis(x, top, `Position (${isLong ? 'km' : 'm'})`, isLong ? 1000 : 1);
}

/** Each symbol is drawn around the origin, at most 20 units wide. */
export function legend(y: number, entries: readonly { symbol: Markup; label: string }[]): Markup {
  let x = LEFT + 10;
  return html`${entries.map(({ symbol, label }) => {
    const entry = html`<g transform="translate(${x} ${y})">${symbol}<text x="15" y="4">${label}</text></g>`;
    x += 40 + label.length * CHARACTER_WIDTH;
    return entry;
  })}\n`;
}

/** Of the points within one unit of width, the first, the last and the extremes, so that no peak is lost. */
export function thinned(points: readonly Point[]): Point[] {
  const columns: Point[][] = [];
  for (const point of points) {
    const column = columns.at(-1);
    const first = column?.[0];
    if (column && first && Math.abs(first[0] - point[0]) < 1 && Number.isNaN(first[1]) === Number.isNaN(point[1]))
      column.push(point);
    else columns.push([point]);
  }
  const kept = columns.flatMap((column) => {
    const lowest = column.reduce((a, b) => (b[1] < a[1] ? b : a));
    const highest = column.reduce((a, b) => (b[1] > a[1] ? b : a));
    return column.filter(
      (point, index) => index === 0 || index === column.length - 1 || point === lowest || point === highest,
    );
  });
  return kept.filter(([, y], index) => y !== kept[index - 1]?.[1] || y !== kept[index + 1]?.[1]);
}

/** Points in chart units; one whose y is NaN leaves a gap. */
export function pathOf(points: readonly Point[]): string {
  return (
    line()
      .digits(1)
      .defined(([, y]) => !Number.isNaN(y))(thinned(points)) ?? ''
  );
}

export const stroke = (path: string, colour: string, width = 1.5): Markup =>
  html`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round"/>`;

export const lineSymbol = (colour: string, width = 2): Markup => stroke('M-10 0H10', colour, width);
