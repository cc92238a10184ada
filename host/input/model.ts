// From a tree to a vehicle, line or scenario. Bad input throws an `InputError` with file, line and cause.
import { z } from 'zod';
import { positionM } from '../railway/fields.js';
import { checkJumps, kilometreKeys, stretchesOf, type Kilometres } from '../railway/kilometres.js';
import type { Line } from '../railway/line.js';
import type { Scenario } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import { lineSchema, scenarioSchema, vehicleSchema } from '../systems/schemas.js';
import { conform, type Reading } from './conform.js';
import { importedLine, importOptions, type ImportOptions } from './import.js';
import { announce, keepNotices, noticesOf, type Notice } from './notices.js';
import { overlaid } from './overlay.js';
import { implausibilities, type Extent } from './plausible.js';
import { Problems } from './problems.js';
import { readNumber } from './scalars.js';
import {
  child, follow, isEmpty, mappingAt, placeText, plainValue, refuseAt, scalarAt, type Mapping, type Remark, type Tree,
} from './tree.js';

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
  if (tree.xml) refuseAt(tree, `is XML${kind === 'line' ? ', but not railML' : `, but a ${kind} is needed here`}`);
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

const kilometresSchema = z.object(kilometreKeys).superRefine(checkJumps);
const endSchema = z.object({ end_m: positionM });

function withImport(line: Mapping, source: Tree): Mapping {
  const file = source.kind === 'mapping' ? child(source, 'file') : source;
  if (file?.kind !== 'scalar') refuseAt(source, 'import: must be the name of a file, or a mapping with `file`');
  const options: ImportOptions = source.kind === 'mapping' ? checked(source, importOptions) : {};
  const imported = importedLine(referred(file), options, checked(line, kilometresSchema)) ??
    refuseAt(file, `import: ${file.text} is neither railML, a TTOBench track nor a railtoolkit running path`);
  return overlaid(imported, line);
}

function lineTree(tree: Tree): Mapping {
  const own = importedLine(tree, {}, {}) ?? opened(tree, 'line');
  const source = child(own, 'import');
  own.entries.delete('import');
  const line = source ? withImport(own, source) : own;
  const end = child(line, 'end_km');
  if (end && child(line, 'length_m')) refuseAt(end, 'takes length_m or end_km, not both');
  if (end) {
    const { end_m: lengthM } = checked(line, endSchema, checked(line, kilometresSchema));
    if (lengthM < 1) refuseAt(end, 'end_km: must lie beyond start_km; a line runs towards higher kilometres');
    line.entries.set('length_m', { ...scalarAt(end, lengthM), writtenKey: 'end_km' });
  }
  line.entries.delete('end_km');
  return line;
}

function scenarioTree(tree: Tree): Mapping {
  const scenario = opened(tree, 'scenario');
  const [vehicle, line] = [child(scenario, 'vehicle'), child(scenario, 'line')];
  if (vehicle) scenario.entries.set('vehicle', opened(referred(vehicle), 'vehicle'));
  if (line) scenario.entries.set('line', lineTree(referred(line)));
  return scenario;
}

function read<T>(tree: Tree, schema: z.ZodType<T>, line: Partial<Extent>): { value: T; tree: Tree; remarks: Remark[] } {
  const problems = new Problems();
  const reading: Reading = { problems, remarks: [], stretches: stretchesOf(line), lengthM: line.length_m ?? Infinity };
  const conformed = conform(tree, schema, [], reading);
  problems.throwIfAny();
  const result = schema.safeParse(plainValue(conformed));
  problems.addIssues(conformed, result.error?.issues ?? []);
  // A column that was passed over is often why a key is missing.
  problems.throwIfAny(reading.remarks.filter(({ place }) => !place.origin.isImport));
  return { value: result.data as T, tree: conformed, remarks: reading.remarks };
}

/** Checks any tree against any schema, as forgivingly as the three kinds of file. Positions are on `line`. */
export const checked = <T>(tree: Tree, schema: z.ZodType<T>, line: Kilometres = {}): T =>
  read(tree, schema, line).value;

function noticeOf({ place, severity, text, atM }: Remark): Notice {
  return { severity, message: `${placeText(place)}: ${text}`, ...(atM === undefined ? {} : { at_m: atM }) };
}

/** The line's kilometres and length are read first, since every position depends on them. */
function withLine<T extends object>(
  root: Tree, line: Tree | undefined, schema: z.ZodType<T>, lineOf: (value: T) => Line,
): T {
  const length = child(line, 'length_m');
  const lengthM = length?.kind === 'scalar' ? readNumber(length) : undefined;
  const kilometres = line ? checked(line, kilometresSchema) : {};
  const extent = typeof lengthM === 'number' ? { ...kilometres, length_m: lengthM } : kilometres;
  const { value, tree, remarks } = read(root, schema, extent);
  const all = [...remarks, ...implausibilities(tree, child(tree, 'line') ?? tree, lineOf(value))];
  keepNotices(value, all.map(noticeOf));
  keepNotices(lineOf(value), noticesOf(value));
  // What a program builds in memory is for that program to ask about.
  announce(all.filter(({ place }) => place.line !== undefined).map(noticeOf));
  return value;
}

export function scenarioFrom(tree: Tree): Scenario {
  const scenario = scenarioTree(tree);
  return withLine(scenario, child(scenario, 'line'), scenarioSchema, ({ line }) => line);
}

export function lineFrom(tree: Tree): Line {
  const line = lineTree(tree);
  return withLine(line, line, lineSchema, (value) => value);
}

export const vehicleFrom = (tree: Tree): Vehicle => checked(opened(tree, 'vehicle'), vehicleSchema);
