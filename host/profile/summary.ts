// A profile in words and rows, for the terminal and the page alike.
import { formatTable, plain } from '../cli/terminal.js';
import type { StepStory } from './explain.js';
import type { FunctionShare, Profile } from './profile.js';

const SHOWN_FUNCTIONS = 12;

export const FUNCTIONS_NOTE = 'WebAssembly operations in the function itself, counted in Node before the last inlining';

export interface Rows { heads: string[]; rows: string[][] }

export const grouped = (value: number): string => value.toLocaleString('en');

export function costRows({ unit, steady, worst, percentiles, power_on: powerOn }: Profile): Rows {
  const higher = Object.entries(percentiles).slice(1).map(([key, cost]) => [`${key.slice(1)} % within`, cost] as const);
  const costs = [['steady (median)', steady], ...higher, ['worst', worst], ['power-on', powerOn]] as const;
  return { heads: ['step', unit], rows: costs.map(([label, cost]) => [label, grouped(cost)]) };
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

/** The dearest functions of one step, with their share of it. */
export function dearest(functions: FunctionShare[], step: 'steady' | 'worst'): [FunctionShare, number][] {
  const total = functions.reduce((sum, share) => sum + share[step], 0);
  return functions.filter((share) => share[step] > 0).sort((a, b) => b[step] - a[step]).slice(0, SHOWN_FUNCTIONS)
    .map((share) => [share, (100 * share[step]) / total]);
}

function functionRows({ functions }: Profile, step: 'steady' | 'worst'): Rows {
  return {
    heads: [`function in the ${step} step`, 'operations', '%'],
    rows: dearest(functions, step).map(([share, percent]) => [share.name, grouped(share[step]), percent.toFixed(1)]),
  };
}

export function storyLines(story: StepStory | undefined): string[] {
  if (!story) return ["The target's outputs differ from those of the build's module, so the steps are not explained."];
  const inputs = story.inputs.map(({ type, bytes }) => `${type} (${bytes} bytes)`);
  const events = story.events.map(({ event, reason }) => (reason === 'none' ? event : `${event} (${reason})`));
  const place = `${story.position_m.toFixed(0)} m and ${story.speed_kmh.toFixed(0)} km/h`;
  return [
    `The worst step is number ${grouped(story.step)}, at ${story.time_s} s, ${place}, in mode ${story.mode}.`,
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
    plain(heading(profile)),
    text(costRows(profile)),
    storyLines(profile.worst_step).join('\n'),
    text(memoryRows(profile)),
    ...(profile.functions.length > 0 ? [...functions, `Operations are ${FUNCTIONS_NOTE}.`] : []),
  ].join('\n\n');
}
