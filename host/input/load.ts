// Vehicles, lines and scenarios from files or from memory. Bad input throws an `InputError` with file, line and cause.
import type { z } from 'zod';
import { lineSchema, type Line } from '../model/line.js';
import { scenarioSchema, type Scenario } from '../model/scenario.js';
import { vehicleSchema, type Vehicle } from '../model/vehicle.js';
import { conform } from './conform.js';
import { readDocument } from './document.js';
import { importedLine } from './import.js';
import { Problems } from './problems.js';
import { readNumber } from './scalars.js';
import { child, follow, isEmpty, mappingAt, plainValue, refuseAt, treeOf, type Mapping, type Tree } from './tree.js';

const FORMAT_VERSION = 1;

export interface ParseOptions {
  /** Where the files that the value names are looked for. Left out: the working folder. */
  baseFolder?: string;
}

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

const referred = (tree: Tree): Tree => (tree.kind === 'scalar' ? follow(tree, readDocument) : tree);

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

const inMemory = (value: unknown, name: Kind, { baseFolder = '.' }: ParseOptions): Tree =>
  treeOf(value, { name, folder: baseFolder, opened: new Set() });

export const scenarioFrom = (tree: Tree): Scenario => checked(scenarioTree(tree), scenarioSchema);
export const vehicleFrom = (tree: Tree): Vehicle => checked(opened(tree, 'vehicle'), vehicleSchema);
export const lineFrom = (tree: Tree): Line => checked(lineTree(tree), lineSchema);

/** Reads a scenario file with the vehicle, line and tables that it names. */
export const loadScenario = (path: string): Scenario => scenarioFrom(readDocument(path));
/** Reads a vehicle file. */
export const loadVehicle = (path: string): Vehicle => vehicleFrom(readDocument(path));
/** Reads a line file, a TTOBench track or a railtoolkit running path. */
export const loadLine = (path: string): Line => lineFrom(readDocument(path));

/** Checks a value that has the form of a scenario file, and fills in the defaults. */
export const parseScenario = (value: unknown, options: ParseOptions = {}): Scenario =>
  scenarioFrom(inMemory(value, 'scenario', options));
/** Checks a value that has the form of a vehicle file, and fills in the defaults. */
export const parseVehicle = (value: unknown, options: ParseOptions = {}): Vehicle =>
  vehicleFrom(inMemory(value, 'vehicle', options));
/** Checks a value that has the form of a line file, and fills in the defaults. */
export const parseLine = (value: unknown, options: ParseOptions = {}): Line =>
  lineFrom(inMemory(value, 'line', options));
