// The results of `zbms check` as tables and as a page.
import { positionText } from '../../railway/kilometres.js';
import { routesOf } from '../../railway/route.js';
import type { Finding } from '../../systems/shared/finding.js';
import type { SignalResult } from '../../systems/shared/line-check.js';
import { COLOURS, LEFT, RIGHT, across, chart, legend, panel, positionAxis, stroke, upwards } from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';
import { badge, figure, page, table } from '../pages/page.js';
import { GRADIENT_HEIGHT, TRACK_HEIGHT, gradientPanel, trackLane, trackLegend } from '../pages/track-chart.js';
import type { CheckResult } from './check.js';

export const SIGNAL_HEADS = [
  'signal', 'at m', 'stops at m', 'margin m',
  'approach km/h', 'margin m', 'highest km/h', 'release km/h', 'margin m', 'highest km/h',
];
export const FINDING_HEADS = ['severity', 'at m', 'rule', 'finding'];

const TOP = 34;
const MARGINS_HEIGHT = 170;
const FLAG_COLOURS = { unsafe: COLOURS.red, warning: COLOURS.yellow };

const tenths = (value: number | null): string => value?.toFixed(1) ?? '-';
const placeCell = ({ at_m: atM, at_km: km }: { at_m: number; at_km?: number }): string =>
  positionText(atM, km).replace(' m', '');

export function signalCells(result: SignalResult): string[] {
  return [
    `${result.signal} (${result.direction})`, placeCell(result), tenths(result.stops_at_m), tenths(result.margin_m),
    tenths(result.approach_kmh), tenths(result.approach_margin_m), tenths(result.highest_approach_kmh),
    tenths(result.release_kmh), tenths(result.release_margin_m), tenths(result.highest_release_kmh),
  ];
}

export function byTrain(signals: readonly SignalResult[]): [string, SignalResult[]][] {
  const trains = new Set(signals.map(({ train }) => train));
  return [...trains].map((name) => [name, signals.filter(({ train }) => train === name)]);
}

export const findingCells = (finding: Finding): string[] =>
  [finding.severity, placeCell(finding), finding.rule, finding.message];

export const isSafe = ({ findings }: CheckResult): boolean =>
  findings.every(({ severity }) => severity !== 'unsafe');

export function verdict({ line, findings, doTelegramsFit }: CheckResult): string {
  const unsafe = findings.filter(({ severity }) => severity === 'unsafe').length;
  const warnings = findings.length - unsafe;
  const counts = `${unsafe === 0 ? 'nothing' : unsafe} unsafe, ${warnings} warning${warnings === 1 ? '' : 's'}`;
  if (!doTelegramsFit) return `${counts}; no train was run, since some telegrams do not fit`;
  return line.signals.length > 0 ? counts : `${counts}; no train was run, since the line has no signals`;
}

function leastMarginM({ margin_m, approach_margin_m, release_margin_m }: SignalResult): number {
  return Math.min(margin_m ?? Infinity, approach_margin_m ?? Infinity, release_margin_m ?? Infinity);
}

const dot = (colour: string): Markup => html`<circle r="4" fill="${colour}"/>`;
const flag = (colour: string): Markup => html`<path d="M0 5l-5 -9h10z" fill="${colour}"/>`;

const mark = (x: number, y: number, title: string, symbol: Markup): Markup =>
  html`<g transform="translate(${x} ${y})"><title>${title}</title>${symbol}</g>`;

function overview({ line, landmarks, signals, findings }: CheckResult): Markup {
  const x = across(0, line.length_m);
  const margins = signals.map((result) => ({ ...result, leastM: leastMarginM(result) }))
    .filter(({ leastM }) => leastM < Infinity);
  const y = upwards(
    margins.reduce((low, { leastM }) => Math.min(low, leastM * 1.15), -5),
    margins.reduce((high, { leastM }) => Math.max(high, leastM * 1.15), 20),
    TOP, TOP + MARGINS_HEIGHT, 5,
  );
  const trackTop = TOP + MARGINS_HEIGHT + 20;
  const bottom = trackTop + TRACK_HEIGHT + GRADIENT_HEIGHT;
  const { up, down } = routesOf(line);
  const turned = down.signals.map((own) => ({ ...own, dangerPointM: -own.dangerPointM }));
  const route = { ...up, signals: [...up.signals, ...turned] };
  const dots = margins.map(({ at_m, leastM, signal, train, safe }) =>
    mark(x(at_m), y(leastM), `${signal}, ${train}: ${leastM} m`, dot(safe ? COLOURS.green : COLOURS.red)));
  // The unsafe ones are drawn last, and so on top.
  const flags = findings.toSorted((a, b) => b.severity.localeCompare(a.severity)).map(({ at_m, severity, message }) =>
    mark(Math.min(RIGHT, Math.max(LEFT, x(at_m))), trackTop - 9, message, flag(FLAG_COLOURS[severity])));
  return chart('Margins and findings along the line', bottom + 42, [
    legend(14, [
      { symbol: dot(COLOURS.green), label: 'least margin' },
      ...Object.entries(FLAG_COLOURS).map(([label, colour]) => ({ symbol: flag(colour), label })),
      ...trackLegend(route, landmarks),
    ]),
    panel(x, y, 'Margin (m)', 5, html`${stroke(`M${LEFT} ${y(0)}H${RIGHT}`, COLOURS.red, 1)}${dots}`),
    flags,
    trackLane(x, trackTop, route, landmarks, () => 'stop'),
    gradientPanel(x, trackTop + TRACK_HEIGHT, up),
    positionAxis(x, bottom, line),
  ]);
}

export function checkPage(result: CheckResult): string {
  const { line, findings, signals } = result;
  const findingTable = table(FINDING_HEADS, findings.map((one) =>
    ({ cells: findingCells(one), tone: one.severity === 'unsafe' ? 'bad' : 'warning' })));
  const signalTables = byTrain(signals).map(([train, own]) => html`<h3>${train}</h3>${
    table(SIGNAL_HEADS, own.map((one) => ({ cells: signalCells(one), tone: one.safe ? undefined : 'bad' })))}`);
  const caption =
    'The least distance left to each danger point, in the worst case for odometry and without the service brake.';
  return page(`Check of ${line.name}`, html`<h1>${line.name} ${badge(isSafe(result), verdict(result))}</h1>
${figure(overview(result), caption)}
${findings.length > 0 && html`<h2>Findings</h2>${findingTable}`}
${signals.length > 0 && html`<h2>Signals</h2><p class="note">Three drivers pass each signal at stop: one at line speed,
one at the approach speed, and one after a manual release. A margin is the distance left to the danger point;
“highest” is the highest safe speed.</p>${signalTables}`}`);
}
