// From a tree to a vehicle, line or scenario. Bad input throws an `InputError` with file, line and cause.
import type { z } from 'zod';
import type { Line } from '../railway/line.js';
import type { Scenario } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import { lineSchema, scenarioSchema, vehicleSchema } from '../systems/schemas.js';
import { conform } from './conform.js';
import { importedLine } from './import.js';
import { Problems } from './problems.js';
import { readNumber } from './scalars.js';
import { child, follow, isEmpty, mappingAt, plainValue, refuseAt, type Mapping, type Tree } from './tree.js';

const FORMAT_VERSION = 1;

type Kind = 'vehicle' | 'line' | 'scenario';

export const SCHEMAS = { vehicle: vehicleSchema, line: lineSchema, scenario: scenarioSchema };
const KINDS = Object.keys(SCHEMAS) as Kind[];

/** The kind of file that knows most of the keys, unless that is a tie. */
export function kindOf(tree: Tree): Kind | undefined {
  const [first, second] = KINDS.map((kind) => ({
    kind,
    count: Object.keys(SCHEMAS[kind].shape).filter((key) => child(tree, key)).length,
  })).sort((a, b) => b.count - a.count);
  return first?.count === second?.count ? undefined : first?.kind;
}

/** The checks that come before all others, since a file that fails them would only give confusing messages. */
function opened(tree: Tree, kind: Kind): Mapping {
  if (tree.kind !== 'mapping')
    refuseAt(tree, isEmpty(tree) ? 'is empty' : `a ${kind} must be a mapping of keys and values`);
  const written = child(tree, 'format_version');
  const version = written?.kind === 'scalar' ? readNumber(written) : undefined;
  if (written && typeof version === 'number' && version > FORMAT_VERSION) {
    refuseAt(
      written,
      `format_version ${version} is newer than this release reads (${FORMAT_VERSION}); update zbms-onboard`,
    );
  }
  const seeming = kindOf(tree) ?? kind;
  const strangers = [...tree.entries.keys()].filter(
    (key) => !(key in SCHEMAS[kind].shape) && key in SCHEMAS[seeming].shape,
  );
  if (strangers.length > 1) refuseAt(tree, `is a ${seeming}, but a ${kind} is needed here`);
  return mappingAt(
    tree,
    [...tree.entries].filter(([key]) => key !== '$schema'),
  );
}

const referred = (tree: Tree): Tree =>
  (tree.kind === 'scalar' ? follow(tree, (files, name) => files.document(name)) : tree);

function lineTree(tree: Tree): Mapping {
  const line = importedLine(tree) ?? opened(tree, 'line');
  const source = child(line, 'import');
  line.entries.delete('import');
  if (!source) return line;
  if (source.kind !== 'scalar') refuseAt(source, 'import: must be the name of a file');
  const imported =
    importedLine(referred(source)) ??
    refuseAt(source, `import: ${source.text} is neither a TTOBench track nor a railtoolkit running path`);
  const own = [...line.entries].filter(([key, value]) => !isEmpty(value) || !imported.entries.has(key));
  return mappingAt(line, [...imported.entries, ...own]);
}

function scenarioTree(tree: Tree): Mapping {
  const scenario = opened(tree, 'scenario');
  const [vehicle, line] = [child(scenario, 'vehicle'), child(scenario, 'line')];
  if (vehicle) scenario.entries.set('vehicle', opened(referred(vehicle), 'vehicle'));
  if (line) scenario.entries.set('line', lineTree(referred(line)));
  return scenario;
}

/** Checks any tree against any schema, as forgivingly as the three kinds of file. */
export function checked<T>(tree: Tree, schema: z.ZodType<T>): T {
  const problems = new Problems();
  const conformed = conform(tree, schema, [], problems);
  problems.throwIfAny();
  const result = schema.safeParse(plainValue(conformed));
  problems.addIssues(conformed, result.error?.issues ?? []);
  problems.throwIfAny();
  return result.data as T;
}

export const scenarioFrom = (tree: Tree): Scenario => checked(scenarioTree(tree), scenarioSchema);
export const vehicleFrom = (tree: Tree): Vehicle => checked(opened(tree, 'vehicle'), vehicleSchema);
export const lineFrom = (tree: Tree): Line => checked(lineTree(tree), lineSchema);
