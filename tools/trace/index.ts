// `npm run trace [-- --check]`: writes docs/trace/NAME.md for each requirements/NAME.yaml from the last `npm test`.
// With --check it writes nothing, and fails on any gap and on any page that is out of date.
import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { InputError } from '../../host/base/errors.js';
import { writeIfChanged } from '../files.js';
import { findGaps, findUnwatched, matrixPage } from './matrix.js';
import { readRequirementLists, type RequirementList } from './requirements.js';
import { readClaims } from './results.js';

const PAGES = 'docs/trace';

/** Loading the systems takes a second, so it is done only for lists that name a duty. */
async function dutyNamesFor(lists: readonly RequirementList[]): Promise<Set<string>> {
  if (!lists.some(({ requirements }) => requirements.some(({ duty }) => duty))) return new Set();
  const { dutyGroups } = await import('../duties.js');
  return new Set(dutyGroups().flatMap(({ duties }) => duties.map(({ name }) => name)));
}

async function trace(isCheck: boolean): Promise<number> {
  const lists = readRequirementLists('requirements');
  const claims = readClaims('build/test-results');
  const pages = new Map(lists.map((list) => [`${PAGES}/${list.name}.md`, matrixPage(list, claims)]));
  const orphans = (existsSync(PAGES) ? readdirSync(PAGES) : []).map((file) => `${PAGES}/${file}`)
    .filter((path) => path.endsWith('.md') && !pages.has(path));
  const problems = [...findGaps(lists, claims), ...findUnwatched(lists, await dutyNamesFor(lists))];
  if (isCheck) {
    const outdated = [...pages].filter(([path, page]) => !existsSync(path) || readFileSync(path, 'utf8') !== page);
    for (const path of [...outdated.map(([own]) => own), ...orphans])
      problems.push(`${path} is out of date; run "npm run trace"`);
  } else {
    for (const [path, page] of pages) writeIfChanged(path, page);
    for (const path of orphans) rmSync(path);
  }
  for (const problem of problems) console.error(problem);
  const count = lists.reduce((sum, { requirements }) => sum + requirements.length, 0);
  console.log(`${count} requirements in ${lists.length} lists, ${problems.length} problems`);
  return isCheck && problems.length > 0 ? 1 : 0;
}

try {
  const options = process.argv.slice(2);
  if (options.some((option) => option !== '--check')) throw new InputError('usage: npm run trace [-- --check]');
  process.exitCode = await trace(options.length > 0);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
