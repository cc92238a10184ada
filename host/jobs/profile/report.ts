// The page of `zbms profile --report`.
import { scaleLinear } from 'd3-scale';
import {
  COLOURS, LEFT, RIGHT, across, bottomAxis, chart, legend, lineSymbol, panel, pathOf, stroke, titled, upwards,
} from '../pages/chart.js';
import { html, type Markup } from '../pages/html.js';
import { badge, figure, page, table } from '../pages/page.js';
import type { Course, Profile } from './profile.js';
import {
  FUNCTIONS_NOTE, costRows, costliest, endLine, grouped, heading, memoryRows, operationsOf, storyLines, unitNote,
  verdict, type Rows, type Step,
} from './summary.js';

const [TOP, BOTTOM] = [30, 330];
const BAR_PITCH = 22;
const BARS_LEFT = 400;
const BAR_LABEL_WIDTH = 110;

const tableOf = ({ heads, rows }: Rows): Markup => table(heads, rows.map((cells) => ({ cells })));

function courseChart({ unit, steady, worst }: Profile, { timesS, costs }: Course, budget?: number): Markup {
  const x = across(0, timesS.at(-1) ?? 1);
  // A budget far above every step would flatten the course.
  const shownBudget = budget !== undefined && budget < 3 * worst ? budget : undefined;
  const y = upwards(0, (1.03 * Math.max(worst, shownBudget ?? 0)) / 1000, TOP, BOTTOM, 6);
  const level = (cost: number, colour: string): Markup => stroke(`M${LEFT} ${y(cost / 1000)}H${RIGHT}`, colour, 1);
  const course = pathOf(costs.map((cost, index) => [x(timesS[index] ?? 0), y(cost / 1000)]));
  const peak = html`<circle cx="${x(timesS[costs.indexOf(worst)] ?? 0)}" cy="${y(worst / 1000)}" r="4"
 fill="${COLOURS.orange}"/>`;
  return chart('Cost of each step', BOTTOM + 40, [
    legend(14, [
      { symbol: lineSymbol(COLOURS.blue), label: 'each step' },
      { symbol: lineSymbol(COLOURS.green), label: 'median' },
      { symbol: html`<circle r="4" fill="${COLOURS.orange}"/>`, label: 'worst' },
      ...(shownBudget === undefined ? [] : [{ symbol: lineSymbol(COLOURS.red), label: 'budget' }]),
    ]),
    panel(x, y, unit === 'nanoseconds' ? 'Microseconds' : `Thousand ${unit}`, 6, [
      stroke(course, COLOURS.blue, 1),
      level(steady, COLOURS.green),
      shownBudget !== undefined && level(shownBudget, COLOURS.red),
    ]),
    titled(`${grouped(worst)} ${unit}`, peak),
    bottomAxis(x, BOTTOM, 'Time in the scenario (s)'),
  ]);
}

function functionChart({ functions }: Profile, step: Step, colour: string): Markup {
  const shown = costliest(functions, step);
  const width = scaleLinear([0, shown[0]?.[1] ?? 1], [0, RIGHT - BARS_LEFT - BAR_LABEL_WIDTH]);
  return chart(`Functions of the ${step} step`, shown.length * BAR_PITCH + 6, shown.map(([share, percent], row) => {
    const top = 4 + row * BAR_PITCH;
    const label = `${grouped(share[step])} (${percent.toFixed(1)} %)`;
    return html`<text x="${BARS_LEFT - 8}" y="${top + 12}" text-anchor="end">${share.name}</text>
<rect x="${BARS_LEFT}" y="${top}" width="${width(percent)}" height="16" fill="${colour}"/>
<text x="${BARS_LEFT + width(percent) + 6}" y="${top + 12}">${label}</text>\n`;
  }));
}

function functionSection(profile: Profile, step: Step, colour: string): Markup {
  const caption = `${grouped(operationsOf(profile.functions, step))} operations in all. ${FUNCTIONS_NOTE}`;
  return html`<h2>Costliest functions of the ${step} step</h2>
${figure(functionChart(profile, step, colour), caption)}`;
}

function breakdown(profile: Profile): Markup {
  const rows = profile.functions
    .map(({ name, steady, worst, worst_calls: calls }) => [name, ...[steady, worst, calls].map(grouped)]);
  return html`${functionSection(profile, 'steady', COLOURS.green)}
${functionSection(profile, 'worst', COLOURS.orange)}
<details><summary>All functions</summary>
${tableOf({ heads: ['function', 'operations, steady', 'operations, worst', 'calls, worst'], rows })}</details>`;
}

export function profilePage(profile: Profile, course: Course, budget?: number): string {
  const story = storyLines(profile.worst_step).map((line) => html`<p>${line}</p>`);
  return page(`Profile: ${profile.name}`, html`<h1>${heading(profile)}</h1>
${budget !== undefined && html`<p>${badge(profile.worst <= budget, verdict(profile, budget))}</p>`}
${figure(courseChart(profile, course, budget), `${unitNote(profile)} ${endLine(profile)}`)}
<div style="display: flex; flex-wrap: wrap; column-gap: 56px">
<div><h2>Cost</h2>${tableOf(costRows(profile))}</div>
<div><h2>Memory</h2>${tableOf(memoryRows(profile))}</div>
<div style="flex: 1 1 260px"><h2>Worst step</h2>${story}</div>
</div>
${profile.functions.length > 0 && breakdown(profile)}`);
}
