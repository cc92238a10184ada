// The line ahead in perspective, with signals and boards, and the next of them in words.
import { el, setText, svg, type View } from '../../../systems/shared/display/dom.js';
import type { Marker, Setup, Snapshot } from './messages.js';

const [WIDTH, HEIGHT, HORIZON] = [800, 300, 120];
/** Things at this distance are drawn at half size. True perspective would shrink a signal too soon to read it. */
const HALVING_M = 70;
const SLEEPER_M = 6;
const HILLS = 'M-800 121V70l300 30 250-50L0 86l70-30 60 28 90-56 80 62 80 22 90-18 70-54 60 36 80-48 120 66 ' +
  '200-40 300 50 300-30v47z';
const ASPECTS = { stop: 'stop', proceed: 'proceed', auxiliary: 'proceed on sight', dark: 'dark' };

const scaleAt = (aheadM: number): number => HALVING_M / (HALVING_M + Math.max(0, aheadM));

/** `side` is the distance from the middle of the track, as drawn at the front of the train. */
function ground(side: number, aheadM: number): [number, number] {
  return [WIDTH / 2 + side * scaleAt(aheadM), HORIZON + (HEIGHT - HORIZON) * scaleAt(aheadM)];
}

function strip(className: string, left: number, right: number, fromM: number, toM: number): SVGElement {
  const corners = [ground(left, fromM), ground(left, toM), ground(right, toM), ground(right, fromM)];
  return svg('polygon', { class: className, points: corners.join(' ') });
}

/** Far things keep some size, as a lit signal does. */
function standing(side: number, aheadM: number, ...parts: SVGElement[]): SVGElement {
  const size = Math.max(scaleAt(aheadM), 0.13 + 0.7 * scaleAt(aheadM));
  const [, y] = ground(side, aheadM);
  return svg('g', { transform: `translate(${WIDTH / 2 + side * size} ${y}) scale(${size})` }, ...parts);
}

const initials = (name: string): string =>
  (name.match(/(?<!\p{L})\p{L}|\d/gu) ?? []).join('').toUpperCase().slice(0, 4);

function signal({ aspect = 'dark', label }: Marker): SVGElement[] {
  const light = (y: number, colour: string, isLit: boolean): SVGElement =>
    svg('circle', { cy: y, r: 17, class: isLit ? `shines ${colour}` : 'unlit' });
  return [
    svg('path', { class: 'mast', d: 'M0 0V-130' }),
    svg('rect', { class: 'head', x: -27, y: -255, width: 54, height: 130, rx: 14 }),
    light(-230, 'green', aspect === 'proceed'),
    light(-190, 'yellow', aspect === 'auxiliary'),
    light(-150, 'red', aspect === 'stop' || aspect === 'auxiliary'),
    svg('rect', { class: 'plate', x: -32, y: -115, width: 64, height: 30 }),
    svg('text', { y: -92, 'font-size': 21 }, label.length > 4 ? initials(label) : label),
  ];
}

function distantSignal({ aspect }: Marker): SVGElement[] {
  const lit = `shines ${aspect === 'proceed' ? 'green' : 'yellow'}`;
  return [
    svg('path', { class: 'mast', d: 'M0 0V-130' }),
    svg('rect', { class: 'head', x: -48, y: -215, width: 96, height: 90, rx: 14 }),
    svg('circle', { cx: -22, cy: -152, r: 15, class: lit }),
    svg('circle', { cx: 22, cy: -188, r: 15, class: lit }),
  ];
}

function board(className: string, text: string, above = ''): SVGElement[] {
  return [
    svg('path', { class: 'mast', d: 'M0 0V-100' }),
    svg('rect', { class: `plate ${className}`, x: -45, y: -175, width: 90, height: 76, rx: 6 }),
    svg('text', { y: -153, 'font-size': 20 }, above),
    svg('text', { y: above ? -114 : -123, 'font-size': text.length > 3 ? 32 : 40 }, text),
  ];
}

function nameBoard(name: string): SVGElement[] {
  const width = 30 + 19 * name.length;
  return [
    svg('path', { class: 'mast', d: 'M0 0V-190' }),
    svg('rect', { class: 'plate', x: -width / 2, y: -240, width, height: 50, rx: 4 }),
    svg('text', { y: -204, 'font-size': 32 }, name),
  ];
}

function drawn(marker: Marker, aheadM: number): SVGElement | undefined {
  switch (marker.kind) {
    case 'signal': return standing(-215, aheadM, ...signal(marker));
    case 'distant': return standing(-215, aheadM, ...distantSignal(marker));
    case 'limit': return standing(215, aheadM, ...board('', marker.label));
    case 'restriction': return standing(215, aheadM, ...board('orange', marker.label));
    case 'rack': return standing(320, aheadM, ...board('', marker.label, 'RACK'));
    case 'rack-end': return standing(320, aheadM, ...board('', 'END', 'RACK'));
    case 'end': return standing(0, aheadM, ...board('', 'END', 'LINE'));
    case 'buffer-stop': return standing(0, aheadM, svg('path', { class: 'mast', d: 'M-76 0V-70M76 0V-70' }),
      svg('rect', { class: 'plate orange', x: -125, y: -105, width: 250, height: 44, rx: 4 }));
    case 'station': return standing(400, aheadM, ...nameBoard(marker.label));
    case 'points': return strip('rail', -72, 72, aheadM, aheadM + 1);
    case 'balise-group': return strip('balise', -24, 24, aheadM, aheadM + 3);
    case 'magnet': return strip('magnet', 30, 55, aheadM, aheadM + 3);
    case 'level-crossing': return strip('road', -1500, 1500, aheadM, aheadM + 10);
    default: return undefined;
  }
}

function inWords({ kind, label }: Marker): string | undefined {
  const words: Partial<Record<Marker['kind'], string>> = {
    'limit': `${label} km/h`,
    'restriction': `Slow zone ${label} km/h`,
    'rack': `Rack ${label} km/h`,
    'rack-end': 'End of rack',
    'end': 'End of line',
    'buffer-stop': 'Buffer stop',
    'station': `Platform of ${label}`,
    'points': `Points ${label}`,
  };
  return words[kind];
}

function track({ now: { alongM }, markers, racks }: Snapshot, rangeM: number): SVGElement[] {
  const firstM = SLEEPER_M - (((alongM % SLEEPER_M) + SLEEPER_M) % SLEEPER_M);
  const sleepers = Array.from({ length: 40 }, (_, index) => firstM + index * SLEEPER_M)
    .map((atM) => `M${ground(-115, atM)}L${ground(-115, atM + 2)} ${ground(115, atM + 2)} ${ground(115, atM)}z`);
  return [
    strip('ballast', -165, 165, 0, Infinity),
    svg('path', { class: 'sleepers', d: sleepers.join('') }),
    ...[-80, 72].map((side) => strip('rail', side, side + 8, 0, Infinity)),
    ...racks.map(({ fromM, toM }) => strip('cogs', -8, 8, fromM - alongM, Math.min(toM - alongM, rangeM))),
    ...markers.filter((marker) => marker.alongM >= alongM).reverse()
      .flatMap((marker) => drawn(marker, marker.alongM - alongM) ?? []),
  ];
}

export function windscreen({ rangeM, maxSpeedKmh }: Setup): View<Snapshot> {
  const scene = svg('g');
  const [nextSignal, nextBoard, here] = [el('li'), el('li'), el('li', { class: 'here' })];
  // The middle is always in sight, and a wide window shows more to the sides.
  const viewBox = `${WIDTH * 0.2} 0 ${WIDTH * 0.6} ${HEIGHT}`;
  const picture = svg('svg', { viewBox, preserveAspectRatio: 'xMidYMax meet', 'aria-hidden': 'true' },
    svg('path', { class: 'far-hills', d: HILLS }),
    svg('rect', { class: 'meadow', x: -WIDTH, y: HORIZON, width: 3 * WIDTH, height: HEIGHT - HORIZON }), scene);
  return {
    element: el('div', { class: 'windscreen', role: 'group', 'aria-label': 'Line ahead' },
      picture, el('ul', {}, nextSignal, nextBoard, here)),
    show(snapshot) {
      const { now: { alongM, facing, kmh: speedKmh }, markers, limits, permille } = snapshot;
      const ahead = markers.filter((marker) => marker.alongM >= alongM);
      const away = (marker: Marker): string => `in ${(marker.alongM - alongM).toFixed(0)} m`;
      const [light, sign] = [ahead.find(({ aspect }) => aspect), ahead.find(inWords)];
      const limitsKmh = limits.filter(({ fromM, toM }) => fromM <= alongM && alongM < toM).map(({ kmh }) => kmh);
      scene.replaceChildren(...track(snapshot, rangeM));
      nextSignal.className = light?.aspect ?? '';
      const what = light?.kind === 'distant' ? 'Distant signal of' : 'Signal';
      setText(nextSignal, light?.aspect ? `${what} ${light.label}: ${ASPECTS[light.aspect]}, ${away(light)}` : '');
      setText(nextBoard, sign ? `${inWords(sign)} ${away(sign)}` : '');
      setText(here, `km ${((facing * alongM) / 1000).toFixed(3)} · ${Number(permille.toFixed(1))} ‰ · ` +
        `${speedKmh.toFixed(0)} of ${Math.min(maxSpeedKmh, ...limitsKmh)} km/h`);
    },
  };
}
