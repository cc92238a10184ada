// The page of `zbms check`.
import { routesOf } from '../../railway/route.js';
import { isUnsafe } from '../../systems/shared/finding.js';
import { MARGINS, type SignalResult } from '../../systems/shared/line-check.js';
import {
  COLOURS, LEFT, RIGHT, across, chart, legend, panel, placed, positionAxis, stroke, titled, upwards,
} from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';
import { badge, figure, page, table } from '../pages/page.js';
import { GRADIENT_HEIGHT, gradientPanel } from '../pages/track-chart.js';
import type { CheckResult } from './check.js';
import { SEVERITY_COLOURS } from './plan-symbols.js';
import { FINDING_HEADS, byTrain, findingCells, isSafe, signalTable, verdict } from './tables.js';
import { trackPlan } from './track-plan.js';

const TOP = 34;
const MARGINS_HEIGHT = 170;
/** A larger margin is drawn as this one, so that the small ones can be told apart. */
const AMPLE_M = 200;

const TRIALS = {
  overlooked: 'A driver keeps to the limits and overlooks the signal.',
  fastest: 'He runs as fast as the unit allows, and is braked at the speed shown.',
  departure: 'He sets off without line data, from the worst place where a train can stand.',
  approach: 'He passes the signal at the approach speed, with all of its tolerance. The maximum is the highest that ' +
    "is safe even if the signal's group is missing.",
  release: "The same at the release speed. The maximum is the highest from which the signal's group stops him in time.",
};

const leastMarginM = (result: SignalResult): number => Math.min(...MARGINS.map((key) => result[key] ?? Infinity));
const dot = (colour: string): Markup => html`<circle r="4" fill="${colour}"/>`;
const toneOf = (result: SignalResult): 'bad' | 'warning' | undefined =>
  (!result.safe ? 'bad' : leastMarginM(result) < 0 ? 'warning' : undefined);

function marginChart({ line, signals }: CheckResult): Markup {
  const x = across(0, line.length_m);
  const margins = signals.map((result) => ({ result, leastM: leastMarginM(result) }))
    .filter(({ leastM }) => leastM < Infinity)
    .map((one) => ({ ...one, shownM: Math.max(-AMPLE_M, Math.min(AMPLE_M, one.leastM)) }));
  const y = upwards(
    margins.reduce((low, { shownM }) => Math.min(low, shownM * 1.15), -5),
    margins.reduce((high, { shownM }) => Math.max(high, shownM * 1.15), 20),
    TOP, TOP + MARGINS_HEIGHT, 5,
  );
  const colours = { good: COLOURS.green, warning: SEVERITY_COLOURS.warning, bad: SEVERITY_COLOURS.unsafe };
  const dots = margins.map(({ result, leastM, shownM }) => titled(`${result.signal}, ${result.train}: ${leastM} m`,
    placed(x(result.at_m), y(shownM), dot(colours[toneOf(result) ?? 'good']))));
  const gradientTop = TOP + MARGINS_HEIGHT + 14;
  return chart('Margins along the line', gradientTop + GRADIENT_HEIGHT + 42, [
    legend(14, [
      { symbol: dot(colours.good), label: 'stops in time' },
      { symbol: dot(colours.warning), label: 'warning' },
      { symbol: dot(colours.bad), label: 'unsafe' },
    ]),
    panel(x, y, 'Least margin (m)', 5, stroke(`M${LEFT} ${y(0)}H${RIGHT}`, COLOURS.red, 1)),
    dots,
    gradientPanel(x, gradientTop, routesOf(line).up),
    positionAxis(x, gradientTop + GRADIENT_HEIGHT, line),
  ]);
}

function signalSection(signals: readonly SignalResult[]): Markup {
  const shown = new Set(signalTable(signals).headings.map(([trial]) => trial));
  const trials = Object.entries(TRIALS).filter(([trial]) => shown.has(trial))
    .map(([trial, text]) => html`<li><strong>${trial}</strong>: ${text}</li>`);
  const tables = byTrain(signals).map(([train, own]) => {
    const { headings, rows } = signalTable(own);
    return html`<h3>${train}</h3>${table(
      headings.map(([trial, what]) => html`${trial}<br>${what}`),
      own.map((result, index) => ({ cells: rows[index] ?? [], tone: toneOf(result) })),
    )}`;
  });
  return html`<h2>Signals</h2><p class="note">Each signal is tried at stop, by every route that leads to it. A margin is
the distance left to the danger point.</p><ul class="note">${trials}</ul>${tables}`;
}

export function checkPage(result: CheckResult): string {
  const { line, findings, signals } = result;
  const findingTable = table(['no.', ...FINDING_HEADS], findings.map((one, index) =>
    ({ cells: [index + 1, ...findingCells(one)], tone: isUnsafe(one) ? 'bad' : 'warning' })));
  const caption = 'The least distance left to each danger point, in the worst case for odometry and without the ' +
    `service brake, cut off at ±${AMPLE_M} m. Below it is the gradient of the main track, going up.`;
  return page(`Check of ${line.name}`, html`<h1>${line.name} ${badge(isSafe(result), verdict(result))}</h1>
<h2>Track plan</h2>
${figure(trackPlan(result), 'The plan is not to scale. Rest the pointer on a symbol for its name and place.')}
${findings.length > 0 && html`<h2>Findings</h2>${findingTable}`}
<h2>Margins</h2>
${figure(marginChart(result), caption)}
${signals.length > 0 && signalSection(signals)}`);
}
