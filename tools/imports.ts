// `npm run lint:imports`: the rules of .dependency-cruiser.js, and circles between folders. dependency-cruiser's own
// rule for folders counts a subfolder as part of its parent, and so would miss a circle between those two.
import { dirname } from 'node:path/posix';
import { fileURLToPath } from 'node:url';
import { cruise, type ICruiseResult, type IModule, type IViolation } from 'dependency-cruiser';
import readOptions from 'dependency-cruiser/config-utl/extract-depcruise-options';

/** For each folder, the other folders that its own files import, each with one such import. */
type FolderImports = Map<string, Map<string, string>>;

function folderImports(modules: IModule[]): FolderImports {
  const folders: FolderImports = new Map();
  for (const { source, dependencies } of modules) {
    const imports = folders.get(dirname(source)) ?? new Map<string, string>();
    folders.set(dirname(source), imports);
    for (const { resolved, dependencyTypes } of dependencies) {
      const leavesFolder = dependencyTypes.includes('local') && dirname(resolved) !== dirname(source);
      if (leavesFolder) imports.set(dirname(resolved), `${source} → ${resolved}`);
    }
  }
  return folders;
}

/** Each circle as the imports that close it. */
function folderCircles(folders: FolderImports): string[][] {
  const circles: string[][] = [];
  const finished = new Set<string>();
  function visit(folder: string, trail: { from: string; example: string }[]): void {
    const start = trail.findIndex(({ from }) => from === folder);
    if (start >= 0) circles.push(trail.slice(start).map(({ example }) => example));
    if (start >= 0 || finished.has(folder)) return;
    for (const [next, example] of folders.get(folder) ?? []) visit(next, [...trail, { from: folder, example }]);
    finished.add(folder);
  }
  for (const folder of folders.keys()) visit(folder, []);
  return circles;
}

const options = await readOptions(fileURLToPath(new URL('../.dependency-cruiser.js', import.meta.url)));
const { modules, summary } = (await cruise(['assembly', 'host'], options)).output as ICruiseResult;

function explain({ rule, from, to, cycle }: IViolation): string {
  const path = [from, ...cycle?.map(({ name }) => name) ?? [to]].join(' → ');
  return `${rule.name}: ${path}\n  ${summary.ruleSetUsed?.forbidden?.find(({ name }) => name === rule.name)?.comment}`;
}

const problems = [
  ...summary.violations.map(explain),
  ...folderCircles(folderImports(modules)).map((imports) => `folder-circle: ${imports.join('\n  ')}`),
];
console.log([...problems, `${modules.length} modules, ${problems.length} problems with imports`].join('\n'));
process.exitCode = problems.length === 0 ? 0 : 1;
