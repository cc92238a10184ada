// The page of `zbms run --report`.
import { flatLine } from '../../railway/flat-line.js';
import { platformsOn } from '../../railway/platforms.js';
import { routesOf, type Span } from '../../railway/route.js';
import type { Scenario } from '../../railway/scenario.js';
import { html, type Content, type Markup } from '../pages/html.js';
import { badge, figure, page, table, type Tone } from '../pages/page.js';
import type { Course } from './course.js';
import { hasPassed, tally, type Outcome } from './outcome.js';
import type { RunResult } from './play.js';
import { MARKERS, speedChart, type Scene } from './speed-chart.js';
import { timeChart } from './time-chart.js';
import { timeline, timelineHeads } from './timeline.js';

const MOST_LEGS = 12;
const MOST_DETAILS = 8;
const MOST_SHEETS = 40;
const SHEET_M = 10_000;

const TONES: Readonly<Record<string, Tone>> = {
  'warning': 'warning',
  'service-brake': 'warning',
  'emergency-brake': 'bad',
  'fault': 'bad',
  'balise-group': 'quiet',
};

const omitted = (count: number, what: string): Markup | false =>
  count > 0 && html`<p class="note">${count} more ${what} not drawn; the timeline has every event.</p>`;

/** Draws a span of distances along the route, with the line's positions rising to the right. */
function drawn(scene: Scene, { fromM, toM }: Span, caption: string): Markup {
  const [left, right] = scene.route.sign === 1 ? [fromM, toM] : [-toM, -fromM];
  return figure(speedChart(scene, left, right), caption);
}

/** The leg, and the danger point of a signal that it ends just short of. */
function wholeSpan({ leg: { samples }, route: { sign, signals } }: Scene): Span {
  const [fromM = 0, endM = 0] = [samples[0], samples.at(-1)].map((sample) => sign * (sample?.moment.position_m ?? 0));
  const next = signals.find(({ dangerPointM }) => dangerPointM > endM);
  const toM = next && next.atM < endM + 50 + (endM - fromM) / 5 ? next.dangerPointM : endM;
  const marginM = Math.max(2, (toM - fromM) / 100);
  return { fromM: fromM - marginM, toM: toM + marginM };
}

/** Around each intervention in motion, from 10 s before it until the brakes are off or the train stands. */
function interventionSpans({ leg: { samples }, route: { sign, endM } }: Scene): Span[] {
  const spans: Span[] = [];
  let isOpen = false;
  for (const { moment, events, heading, isServiceBrakeOn, isEmergencyBrakeOn } of samples) {
    const atM = sign * moment.position_m;
    const reachM = 60 + (moment.speed_kmh / 3.6) * 10;
    if (heading !== 0 && events.some(({ event }) => event in MARKERS)) {
      if (atM - reachM > (spans.at(-1)?.toM ?? -Infinity)) spans.push({ fromM: atM - reachM, toM: atM });
      isOpen = true;
    }
    const last = spans.at(-1);
    if (last && isOpen) last.toM = Math.min(atM + 120, Math.max(atM, endM) + 20);
    isOpen &&= heading !== 0 && (isServiceBrakeOn || isEmergencyBrakeOn);
  }
  return spans;
}

function sheets(scene: Scene, { fromM, toM }: Span): Markup | false {
  const count = Math.min(MOST_SHEETS, Math.round((toM - fromM) / SHEET_M));
  if (count < 2) return false;
  const edgeM = (index: number): number => fromM + ((toM - fromM) * index) / count;
  const figures = Array.from({ length: count }, (_, index) =>
    drawn(scene, { fromM: edgeM(index), toM: edgeM(index + 1) }, `Sheet ${index + 1}`),
  );
  return html`<details><summary>The same in ${count} sheets</summary>${figures}</details>`;
}

function legCaption({ leg: { samples, heading }, route }: Scene): string {
  if (heading === 0) return 'The train did not move.';
  const [start, end] = [samples[0], samples.at(-1)].map(
    (sample) => `${sample?.moment.position_m.toFixed(1)} m (${sample?.moment.time_s.toFixed(1)} s)`,
  );
  const manner = heading === samples[0]?.facing ? '' : ', backwards,';
  return (
    `Running ${route.direction}${manner} from ${start} to ${end}. ` +
    'Tinted bands show where the unit commanded a brake; signals have the aspect that the train met.'
  );
}

function legCharts(scene: Scene): Content {
  const whole = wholeSpan(scene);
  const details = interventionSpans(scene).filter(({ fromM, toM }) => toM - fromM < (whole.toM - whole.fromM) / 3);
  return [
    drawn(scene, whole, legCaption(scene)),
    sheets(scene, whole),
    details
      .slice(0, MOST_DETAILS)
      .map((span, index) => drawn(scene, span, `Intervention ${index + 1} of ${details.length} in detail.`)),
    omitted(details.length - MOST_DETAILS, 'interventions are'),
  ];
}

export function runSection(file: string, scenario: Scenario, result: RunResult, course: Course): Markup {
  const { line, vehicle, start, system } = scenario;
  const moving = course.legs.filter(({ heading }) => heading !== 0);
  const legs = moving.length > 0 ? moving : course.legs.slice(0, 1);
  const scenes = legs.slice(0, MOST_LEGS).map((leg): Scene => {
    const { path, landmarks } = course.wayOf(leg);
    const route = routesOf(flatLine(path))[leg.heading === 0 ? start.direction : leg.heading > 0 ? 'up' : 'down'];
    return { course, leg, vehicle, kilometres: line, landmarks, route, platforms: platformsOn(path) };
  });
  return html`<h1>${result.name} ${badge(result.passed, result.passed ? 'passed' : 'failed')}</h1>
<p class="note">${file} · ${system.toUpperCase()} · ${vehicle.name} · ${line.name}</p>
${!result.passed && html`<ul>${result.failures.map((failure) => html`<li class="bad">${failure}</li>`)}</ul>`}
<p>${result.summary}</p>
${scenes.map(legCharts)}${omitted(legs.length - MOST_LEGS, 'movements are')}
${figure(timeChart(course.legs.flatMap(({ samples }) => samples), line.stations ?? []), 'The whole run over time.')}
<h2>Timeline</h2>
${table(
  timelineHeads(result),
  timeline(result).map(({ event, cells }) => ({ cells, tone: TONES[event] })),
)}
<p class="note">Digest of all output frames: ${result.digest}</p>\n`;
}

function overview(outcomes: readonly Outcome[]): Markup {
  const rows = outcomes.map((outcome, index) => {
    const [name, verdict] =
      'error' in outcome
        ? [outcome.file, 'bad input']
        : [outcome.result.name, outcome.result.passed ? 'passed' : 'failed'];
    return { cells: [badge(hasPassed(outcome), verdict), html`<a href="#run-${index + 1}">${name}</a>`, outcome.file] };
  });
  return html`<section><h1>${tally(outcomes)}</h1>${table(['result', 'scenario', 'file'], rows)}</section>\n`;
}

function sectionOf(outcome: Outcome): Content {
  if ('result' in outcome) return outcome.section;
  const causes = outcome.error.message.split('\n').map((cause) => html`<li>${cause}</li>`);
  return html`<h1>${outcome.file} ${badge(false, 'bad input')}</h1><ul>${causes}</ul>`;
}

export function runPage(outcomes: readonly Outcome[]): string {
  const sections = outcomes.map(
    (outcome, index) => html`<section id="run-${index + 1}">${sectionOf(outcome)}</section>\n`,
  );
  const [only] = outcomes;
  if (outcomes.length === 1 && only && 'result' in only) return page(only.result.name, sections);
  return page(tally(outcomes), [overview(outcomes), sections]);
}
