// Joins requirements and test results, and writes the page of one standard.
import { KINDS, type Requirement, type RequirementList } from './requirements.js';
import type { Claim } from './results.js';

/** The files whose tests prove a requirement. Titles are left out, so a reworded or further test changes no page. */
function provingFiles({ id }: Requirement, claims: readonly Claim[]): string[] {
  const own = claims.filter((claim) => claim.id === id);
  if (own.some(({ status }) => status === 'failed')) return [];
  return [...new Set(own.filter(({ status }) => status === 'passed').map(({ file }) => file))].sort();
}

export function findGaps(lists: readonly RequirementList[], claims: readonly Claim[]): string[] {
  const gaps = new Set<string>();
  const ids = new Set<string>();
  for (const requirement of lists.flatMap(({ requirements }) => requirements)) {
    const { id, kind, reason } = requirement;
    if (ids.has(id)) gaps.add(`${id} is listed twice`);
    ids.add(id);
    if (provingFiles(requirement, claims).length > 0) continue;
    if (kind === 'on-board') gaps.add(`${id} has no passing test`);
    else if (reason === undefined) gaps.add(`${id} has neither a passing test nor a reason`);
  }
  for (const { id, file, title, status } of claims) {
    if (!ids.has(id)) gaps.add(`${file}: [${id}] names no requirement`);
    if (status === 'failed') gaps.add(`${file}: failed: ${title}`);
  }
  return [...gaps];
}

/** A requirement is taken to command a brake if it speaks of one, of a trip, or of supervising or preventing. */
const BRAKING_WORDS = /\bbrak(e|es|ed|ing)\b|\btrip(s|ped)?\b|\bsupervise[sd]\b|\bprevent/i;

const dutiesOf = ({ duty = [] }: Requirement): string[] => [duty].flat();

export function findUnwatched(lists: readonly RequirementList[], dutyNames: ReadonlySet<string>): string[] {
  return lists.flatMap(({ requirements }) => requirements).flatMap((requirement) => {
    const { id, kind, text, reading = '', duty, no_duty: excuse } = requirement;
    if (duty !== undefined && excuse !== undefined) return [`${id} has both duty and no_duty`];
    const commandsBrake = kind === 'on-board' && BRAKING_WORDS.test(`${text} ${reading}`);
    if (commandsBrake && (duty ?? excuse) === undefined) return [`${id} names no duty, and no reason for none`];
    return dutiesOf(requirement).filter((name) => !dutyNames.has(name))
      .map((name) => `${id}: no duty is named ${name}`);
  });
}

const cell = (text: string): string => text.trim().replace(/\s+/g, ' ').replace(/[|<]/g, '\\$&');

function table(heads: string[], rows: string[][]): string {
  return [heads, heads.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function evidence(requirement: Requirement, files: string[]): string {
  const links = files.map((file) => `[${file.replace(/^tests\/|\.(test|spec)\.ts$/g, '')}](../../${file})`).join(', ');
  if (links === '' && (requirement.kind === 'on-board' || requirement.reason === undefined)) return '**none**';
  return [links, cell(requirement.reason ?? '')].filter((part) => part !== '').join('. ');
}

function watchers(requirement: Requirement): string {
  const { no_duty: excuse } = requirement;
  return excuse === undefined ? dutiesOf(requirement).map((name) => `\`${name}\``).join(', ') : `None. ${cell(excuse)}`;
}

export function matrixPage({ name, standard, title, requirements }: RequirementList, claims: readonly Claim[]): string {
  const rows = requirements.map((requirement) => ({ ...requirement, files: provingFiles(requirement, claims) }));
  const counts = KINDS.map((kind) => ({ kind, own: rows.filter((row) => row.kind === kind) }))
    .filter(({ own }) => own.length > 0)
    .map(({ kind, own }) => [kind, `${own.length}`, `${own.filter(({ files }) => files.length > 0).length}`]);
  const readings = rows.flatMap(({ id, reading }) => (reading === undefined ? [] : [[id, cell(reading)]]));
  return [
    `# ${cell(title)}`,
    `Standard: ${cell(standard)}.`,
    `\`npm run trace\` makes this page from [requirements/${name}.yaml](../../requirements/${name}.yaml)\n` +
      'and the tests that passed in the last `npm test`. In a linked file, the tests that prove a requirement have\n' +
      'its identifier in their titles. A [duty](../duties.md) is what the judge watches in every run of a campaign.',
    'The wording is a summary by this project, and only the standard itself is binding.',
    table(['kind', 'requirements', 'with a passing test'], counts),
    '## Requirements',
    table(['id', 'clause', 'requirement', 'kind', 'tests, or why there are none', 'duty'], rows.map((row) =>
      [row.id, cell(row.clause), cell(row.text), row.kind, evidence(row, row.files), watchers(row)])),
    ...(readings.length > 0 ? ['## Readings taken', table(['id', 'reading'], readings)] : []),
  ].join('\n\n') + '\n';
}
