// A profile in words and rows, for the terminal and the page alike.
import { formatTable, plain } from '../../base/text.js';
import type { Moment } from '../../simulator/world.js';
import type { StepStory } from './explain.js';
import { TIMED_RUNS } from './measure.js';
import type { FunctionShare, Profile } from './profile.js';

const SHOWN_FUNCTIONS = 12;

export const FUNCTIONS_NOTE = 'Operations are those of WebAssembly, counted in Node before the last inlining.\n' +
  "A function's count leaves out what it calls. Functions with the same code go under one name.";

export type Step = 'steady' | 'worst';
export interface Rows { heads: string[]; rows: string[][] }

export const grouped = (value: number): string => value.toLocaleString('en');

export function costRows({ unit, steady, worst, percentiles, power_on: powerOn }: Profile): Rows {
  const higher = Object.entries(percentiles).slice(1)
    .map(([key, cost]) => [`${key.slice(1)}th percentile`, cost] as const);
  const costs = [['steady (median)', steady], ...higher, ['worst', worst], ['power-on', powerOn]] as const;
  return { heads: ['step', unit], rows: costs.map(([label, cost]) => [label, grouped(cost)]) };
}

/** What the figures count, and what they do not. */
export function unitNote({ unit, target }: Profile): string {
  if (unit === 'cycles') return 'Clock cycles of the chip, with the interrupts that fell into the step.';
  if (unit === 'instructions') return 'Instructions as the emulator counts them. A chip needs more clock cycles.';
  const extra = target === 'node' ? '' : ', with the round trip through the pipes of iwasm';
  return `Time on this computer${extra}; each step's best of ${TIMED_RUNS} runs. It says little about a chip.`;
}

export function memoryRows({ memory }: Profile): Rows {
  const sizes = [
    ['module', memory.module_bytes],
    ['its state', memory.state_bytes],
    ['engine with state, peak', memory.engine_ram_bytes],
    ['stack, peak', memory.stack_peak_bytes],
  ] as const;
  return {
    heads: ['memory', 'bytes'],
    rows: sizes.flatMap(([label, bytes]) => (bytes === undefined ? [] : [[label, grouped(bytes)]])),
  };
}

export const operationsOf = (functions: FunctionShare[], step: Step): number =>
  functions.reduce((sum, share) => sum + share[step], 0);

/** The costliest functions of one step, with their share of it. */
export function costliest(functions: FunctionShare[], step: Step): [FunctionShare, number][] {
  const total = operationsOf(functions, step);
  return functions.filter((share) => share[step] > 0).sort((a, b) => b[step] - a[step]).slice(0, SHOWN_FUNCTIONS)
    .map((share) => [share, (100 * share[step]) / total]);
}

function functionRows({ functions }: Profile, step: Step): Rows {
  const rows = costliest(functions, step)
    .map(([share, percent]) => [share.name, grouped(share[step]), percent.toFixed(1)]);
  return {
    heads: [`function in the ${step} step`, 'operations', '%'],
    rows: [...rows, ['all functions', grouped(operationsOf(functions, step)), '100.0']],
  };
}

const momentText = ({ time_s, position_m, speed_kmh, mode }: Moment): string =>
  `at ${time_s} s, ${position_m.toFixed(0)} m and ${speed_kmh.toFixed(0)} km/h, in mode ${mode}`;

export const endLine = ({ end }: Profile): string => `The run ends ${momentText(end)}.`;

export function storyLines(story: StepStory | undefined): string[] {
  if (!story) return ["The target's outputs differ from those of the build's module, so the steps are not explained."];
  const inputs = story.inputs.map(({ type, bytes }) => `${type} (${bytes} bytes)`);
  const events = story.events.map(({ event, reason }) => (reason === 'none' ? event : `${event} (${reason})`));
  return [
    `The worst step is number ${grouped(story.step)}, ${momentText(story)}.`,
    `Input: ${[...(story.power_on ? ['power-on'] : []), ...inputs].join(', ') || 'no message'}.`,
    `Events: ${events.join(', ') || 'none'}.`,
  ];
}

export function heading({ name, product, target, steps }: Profile): string {
  return `${name}: ${grouped(steps)} steps of ${product}.wasm on ${target}`;
}

export function verdict({ worst, unit }: Profile, budget: number): string {
  return `the worst step is ${worst > budget ? 'over' : 'within'} the budget of ${grouped(budget)} ${unit}`;
}

export function profileText(profile: Profile): string {
  const text = ({ heads, rows }: Rows): string => formatTable(heads, rows);
  const functions = [text(functionRows(profile, 'steady')), text(functionRows(profile, 'worst'))];
  return [
    `${plain(heading(profile))}\n${endLine(profile)}`,
    text(costRows(profile)),
    unitNote(profile),
    storyLines(profile.worst_step).join('\n'),
    text(memoryRows(profile)),
    ...(profile.functions.length > 0 ? [...functions, FUNCTIONS_NOTE] : []),
  ].join('\n\n');
}
