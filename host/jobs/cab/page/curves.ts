// The instructor's live charts: speed against the firmware's four curves, and the confidence interval.
import { el, readout, stack, svg, type View } from '../../../systems/shared/display/dom.js';
import type { CoursePoint, Setup, Snapshot } from './messages.js';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [520, 190, 30, 14, 168];
const CURVES = ['permitted', 'warning', 'service', 'emergency'];
const BEHIND_SHARE = 0.6;

/** The first of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

function chart(course: CoursePoint[], { now, limits, markers, racks }: Snapshot, setup: Setup): SVGElement[] {
  const [startM, endM] = [now.alongM - setup.rangeM * BEHIND_SHARE, now.alongM + setup.rangeM * (1 - BEHIND_SHARE)];
  const isShown = ({ alongM }: { alongM: number }): boolean => alongM >= startM && alongM <= endM;
  const points = [...course.filter(isShown), now];
  const shownLimits = limits.filter(({ fromM, toM }) => toM > startM && fromM < endM);
  const highestKmh = Math.max(20, ...shownLimits.map(({ kmh }) => Math.min(kmh, setup.maxSpeedKmh)),
    ...points.map(({ kmh, curvesKmh }) => Math.max(kmh, curvesKmh[3] ?? 0)));
  const stepKmh = roundStep(highestKmh / 6);
  const topKmh = Math.ceil((highestKmh + 1) / stepKmh) * stepKmh;
  const x = (alongM: number): number =>
    LEFT + (WIDTH - LEFT) * Math.min(1, Math.max(0, (alongM - startM) / setup.rangeM));
  const y = (kmh: number): number => BOTTOM - (BOTTOM - TOP) * Math.min(1, kmh / topKmh);
  const block = (className: string, fromM: number, toM: number, fromY: number, toY: number): SVGElement =>
    svg('path', { class: className, d: `M${x(fromM)} ${fromY}H${x(toM)}V${toY}H${x(fromM)}z` });
  const line = (className: string, speed: (point: CoursePoint) => number | null): SVGElement => {
    const d = points.map((point, index) => {
      const [kmh, before] = [speed(point), points[index - 1]];
      return kmh === null ? '' : `${before && speed(before) !== null ? 'L' : 'M'}${x(point.alongM)} ${y(kmh)}`;
    });
    return svg('path', { class: `trace ${className}`, d: d.join('') });
  };
  return [
    ...shownLimits.map(({ fromM, toM, kmh }) => block('forbidden', fromM, toM, TOP, y(kmh))),
    ...racks.map(({ fromM, toM }) => block('rack', fromM, toM, BOTTOM, BOTTOM + 4)),
    ...multiples(stepKmh, 0, topKmh).flatMap((kmh) => [
      svg('path', { class: 'grid', d: `M${LEFT} ${y(kmh)}H${WIDTH}` }),
      svg('text', { x: LEFT - 5, y: y(kmh) + 4, 'text-anchor': 'end' }, `${kmh}`),
    ]),
    ...multiples(roundStep(setup.rangeM / 5), startM, endM - setup.rangeM / 20).map((alongM) =>
      svg('text', { x: x(alongM), y: HEIGHT - 4, 'text-anchor': 'middle' }, `${now.facing * alongM + 0} m`)),
    ...markers.filter(isShown).flatMap(({ kind, alongM, aspect, label }) => {
      if (kind === 'balise-group') return svg('path', { class: 'balise', d: `M${x(alongM)} ${BOTTOM - 7}l4 7h-8z` });
      return aspect === undefined ? [] : [
        svg('path', { class: `post ${aspect}`, d: `M${x(alongM)} ${BOTTOM}V${TOP - 4}` }),
        svg('text', { x: x(alongM) + 4, y: TOP - 3 }, label.slice(0, 24)),
      ];
    }),
    ...CURVES.map((name, index) => line(name, ({ curvesKmh }) => curvesKmh[index] ?? null)),
    line('speed', ({ kmh }) => kmh),
    svg('circle', { cx: x(now.alongM), cy: y(now.kmh), r: 4 }),
  ];
}

export function curves(setup: Setup): View<Snapshot> {
  const element = svg('svg', {
    class: 'chart', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': 'Speed and curves along the line',
  });
  let course: CoursePoint[] = [];
  const show = (snapshot: Snapshot): void => {
    const { facing, alongM } = snapshot.now;
    course = [...(snapshot.isNewDrive ? [] : course), ...snapshot.course]
      .filter((point) => point.facing === facing && Math.abs(point.alongM - alongM) < setup.rangeM).slice(-4000);
    element.replaceChildren(...chart(course, snapshot, setup));
  };
  const figure = (name: string, speed: (now: CoursePoint) => number | null | undefined): View<Snapshot> =>
    readout({ class: name }, ({ now }) => `${name} ${speed(now)?.toFixed(1) ?? '–'}`);
  return stack('', [
    { element, show },
    stack('legend', [
      figure('speed', ({ kmh }) => kmh),
      ...CURVES.map((name, index) => figure(name, ({ curvesKmh }) => curvesKmh[index])),
    ]),
  ]);
}

const signed = (metres: number): string => `${metres <= -0.05 ? '−' : '+'}${Math.abs(metres).toFixed(1)} m`;

export function confidence(): View<Snapshot> {
  const bar = svg('svg', { class: 'chart', viewBox: `0 0 ${WIDTH} 30`, 'aria-hidden': 'true' });
  const words = readout<Snapshot>({ class: 'note' }, ({ interval }) => (interval
    ? `From group ${interval.group}: ${signed(interval.minM)} to ${signed(interval.maxM)}, ` +
      `estimate ${signed(interval.estimateM)}`
    : 'The unit has no reference group.'));
  const show = (snapshot: Snapshot): void => {
    const { minM = 0, estimateM = 0, maxM = 0 } = snapshot.interval ?? {};
    const reachM = roundStep(Math.max(10, -minM, maxM));
    const x = (metres: number): number => (WIDTH / 2) * (1 + metres / reachM);
    words.show(snapshot);
    bar.replaceChildren(
      svg('path', { class: 'grid', d: `M0 9H${WIDTH}` }),
      svg('rect',
        { class: minM <= 0 && maxM >= 0 ? 'holds' : 'misses', x: x(minM), y: 3, width: x(maxM) - x(minM), height: 12 }),
      svg('circle', { class: 'estimate', cx: x(estimateM), cy: 9, r: snapshot.interval ? 4 : 0 }),
      svg('path', { class: 'trace speed', d: `M${x(0)} 0V18` }),
      ...[[-reachM, 'start'] as const, [0, 'middle'] as const, [reachM, 'end'] as const].map(([metres, anchor]) =>
        svg('text', { x: x(metres), y: 28, 'text-anchor': anchor }, metres === 0 ? 'true front' : signed(metres))));
  };
  return { element: el('div', {}, bar, words.element), show };
}
