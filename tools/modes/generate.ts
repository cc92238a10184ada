// Writes docs/modes.md from the tables that the firmware runs, for holding beside the standards.
import { readFileSync } from 'node:fs';
import { filesBelow, writeIfChanged } from '../files.js';
import { table } from '../markdown.js';
import { readModeTables, type ModeTables } from './tables.js';

const INTRODUCTION = `<!-- Generated from the tables in assembly/systems by \`npm run build\`. -->
# Mode tables

A unit's rules never change its mode. They raise requests, and two tables settle them. In the first, the top row that
fits the mode, the request and the condition gives the next mode, and a request without such a row does nothing.
Requests that are raised together are settled in the order of the table, each from the mode that the one before has
left. The second table says what each change forgets. Whatever it does not list is kept until the unit loses power.

These are the very tables that the firmware runs. The [frames](layouts/frames.md#mode) spell out the modes' names.`;

function section({ path, summary, requests, transitions, records, forgettings }: ModeTables): string[] {
  const numberOf = (change: string): number => forgettings.findIndex((row) => row.change === change) + 1;
  const inOrder = transitions.toSorted((a, b) => requests.indexOf(a.request) - requests.indexOf(b.request));
  return [
    `## ${/^The modes of (.*?)(?: \(|[:.])/.exec(summary)?.[1] ?? path}`,
    `${summary} The source is \`${path}\`.`,
    table(['from', 'request', 'if', 'to', 'change', 'clause'], inOrder.map((row) => [
      row.from.join(', ') || 'any', row.request, row.condition, row.to, numberOf(row.change), row.clause,
    ])),
    table(['change', 'is', 'clause'], forgettings.map(({ change, clause }) => [numberOf(change), change, clause])),
    table(['record', ...forgettings.map(({ change }) => `change ${numberOf(change)}`)], records.map((record) => [
      record, ...forgettings.map(({ forgets }) => (forgets.includes(record) ? '**forgets**' : 'keeps')),
    ])),
  ];
}

export function generateModePage(): void {
  const paths = filesBelow('assembly/systems').filter((path) => /const TRANSITIONS =/.test(readFileSync(path, 'utf8')));
  const sections = paths.toSorted().toReversed().map(readModeTables).flatMap(section);
  writeIfChanged('docs/modes.md', `${[INTRODUCTION, ...sections].join('\n\n')}\n`);
}
