// Walks a tree beside its schema and gives each value the form that the schema asks for.
import { z } from 'zod';
import type { Stretch } from '../railway/kilometres.js';
import { altitudeList, altitudeRows, isGradientRow, slopesBetween } from './altitudes.js';
import { inKilometres, isKilometre, isPosition, readKilometre, readPosition, twinsOf } from './positions.js';
import type { Path, Problems } from './problems.js';
import { quoted, readName, readNumber, readTruth, readWord, suggestion } from './scalars.js';
import { alternatives, formName, isListSchema, isMappingSchema, tableRow, wordsOf, type Schema } from './shapes.js';
import {
  child, follow, isEmpty, listAt, mappingAt, plainValue,
  type List, type Mapping, type Remark, type Scalar, type TableShape, type Tree,
} from './tree.js';

/** What one walk needs and collects. */
export interface Reading {
  problems: Problems;
  remarks: Remark[];
  /** Of the line that the positions are on. */
  stretches: readonly Stretch[];
  lengthM: number;
}

/** Kilometres are usually given to the metre. */
const SAME_PLACE_M = 1;

const isOpen = (schema: Schema): boolean => schema instanceof z.ZodUnknown || schema instanceof z.ZodAny;
const isText = (schema: Schema): boolean => schema instanceof z.ZodString;

function readAs(scalar: Scalar, schema: Schema): unknown {
  if (schema instanceof z.ZodNumber) return isKilometre(schema) ? readKilometre(scalar) : readNumber(scalar);
  if (schema instanceof z.ZodBoolean) return readTruth(scalar);
  if (isText(schema)) return readName(scalar);
  const word = readWord(scalar, wordsOf(schema));
  if (word !== undefined || !(schema instanceof z.ZodLiteral || schema instanceof z.ZodEnum)) return word;
  return [readNumber(scalar), readTruth(scalar)].find(
    (value) => value !== undefined && schema.safeParse(value).success,
  );
}

function tableShape(row: z.ZodObject, path: Path): TableShape {
  const columns = Object.entries<Schema>(row.shape);
  return {
    name: String(path.at(-1)),
    keys: [...columns.map(([key]) => key), ...twinsOf(row).keys(), ...(isGradientRow(row) ? ['altitude_m'] : [])],
    textKeys: columns.filter(([, column]) => alternatives(column).some(isText)).map(([key]) => key),
  };
}

/** A table in a file of its own, the items of one cell such as `19/24/27.5`, or a lone item. */
export function asList(scalar: Scalar, schema: z.ZodArray | z.ZodTuple, path: Path): List | undefined {
  const row = tableRow(schema);
  if (row) {
    if (typeof scalar.value !== 'string') return undefined;
    return follow(scalar, (files, name) => files.table(name, tableShape(row, path)));
  }
  const parts = scalar.text.split('/');
  if (schema instanceof z.ZodTuple) return parts.length > 1 ? split(scalar, parts) : undefined;
  const items = alternatives(schema.element);
  if (items.every(isMappingSchema)) return undefined;
  return parts.length > 1 ? split(scalar, parts) : listAt(scalar, [scalar]);
}

const split = (scalar: Scalar, parts: string[]): List =>
  listAt(
    scalar,
    parts.map((text) => ({ ...scalar, value: text, text })),
  );

/** Of several kinds of mapping, the one that knows most of the keys and agrees with most of the fixed words. */
function bestFit(mapping: Mapping, options: (z.ZodObject | z.ZodRecord)[]): z.ZodObject | z.ZodRecord | undefined {
  if (options.length < 2) return options[0];
  const fit = (option: z.ZodObject | z.ZodRecord): number =>
    Object.entries<Schema>('shape' in option ? option.shape : {}).filter(([key, schema]) => {
      const value = child(mapping, key) ?? child(mapping, inKilometres(key));
      return (
        value && !(value.kind === 'scalar' && schema instanceof z.ZodLiteral && readAs(value, schema) === undefined)
      );
    }).length;
  return options.toSorted((a, b) => fit(b) - fit(a))[0];
}

function mismatch(tree: Tree, options: Schema[]): string {
  const words = options.flatMap(wordsOf);
  const forms = [...new Set(options.map(formName))].join(' or ');
  if (tree.kind !== 'scalar') return `must be ${forms}, not a ${tree.kind}`;
  if (isEmpty(tree)) return `is empty; it must be ${forms}`;
  if (words.length > 0) return `unknown word ${quoted(tree.text)}; ${suggestion(tree.text, words)}`;
  return `must be ${forms}, not ${quoted(tree.text)}`;
}

function unknownKey(key: string, schema: z.ZodObject): string {
  const hint = /^\d+$/.test(key)
    ? 'a comma between { } ends the value, so write decimals with a point'
    : suggestion(key, [...Object.keys(schema.shape), ...twinsOf(schema).keys()]);
  return `unknown key ${quoted(key)}; ${hint}`;
}

function isSamePlace(one: Tree, other: Tree): boolean {
  const [own, others] = [one, other].map((tree) => [plainValue(tree)].flat().map(Number)) as [number[], number[]];
  return own.every((atM, index) => Math.abs(atM - (others[index] ?? NaN)) <= SAME_PLACE_M);
}

/** A value in kilometres moves to its key in metres. Where both are given they must agree, and the metres hold. */
function moveKilometres(
  conformed: Mapping, twins: ReadonlyMap<string, string>, path: Path, { problems }: Reading,
): void {
  for (const [twin, key] of twins) {
    const [inKm, inM] = [conformed.entries.get(twin), conformed.entries.get(key)];
    if (!inKm) continue;
    conformed.entries.delete(twin);
    if (!inM) conformed.entries.set(key, { ...inKm, writtenKey: twin });
    else if (!isSamePlace(inKm, inM)) problems.add(inKm, path, `${key} and ${twin} name different places; keep one`);
  }
}

function conformMapping(mapping: Mapping, schema: z.ZodObject | z.ZodRecord, path: Path, reading: Reading): Mapping {
  const twins = schema instanceof z.ZodObject ? twinsOf(schema) : new Map<string, string>();
  const conformed = mappingAt(mapping, []);
  reading.remarks.push(...mapping.remarks ?? []);
  for (const [key, value] of mapping.entries) {
    const own = twins.get(key) ?? key;
    const valueSchema =
      schema instanceof z.ZodRecord
        ? schema.valueType
        : Object.hasOwn(schema.shape, own)
          ? (schema.shape[own] as Schema)
          : schema.def.catchall;
    if (valueSchema === undefined) continue;
    if (valueSchema instanceof z.ZodNever)
      reading.problems.add(value, path, unknownKey(key, schema as z.ZodObject));
    else if (!isEmpty(value)) conformed.entries.set(key, conform(value, valueSchema, [...path, key], reading));
  }
  moveKilometres(conformed, twins, path, reading);
  return conformed;
}

function conformItems(list: List, schema: z.ZodArray | z.ZodTuple, path: Path, reading: Reading): List {
  return listAt(
    list,
    list.items.map((item, index) => {
      const itemSchema = schema instanceof z.ZodArray ? schema.element : (schema.def.items[index] ?? schema.def.rest);
      return itemSchema ? conform(item, itemSchema, [...path, index], reading) : item;
    }),
  );
}

function conformList(list: List, schema: z.ZodArray | z.ZodTuple, path: Path, reading: Reading): List {
  reading.remarks.push(...list.remarks ?? []);
  const row = tableRow(schema);
  const altitudes = row && isGradientRow(row) ? altitudeRows(list) : undefined;
  if (!altitudes) return conformItems(list, schema, path, reading);
  const points = conformItems(altitudes, altitudeList, path, reading);
  reading.problems.throwIfAny();
  const slopes = slopesBetween(points, reading.lengthM);
  reading.remarks.push(...slopes.remarks ?? []);
  return slopes;
}

function conformPosition(scalar: Scalar, path: Path, { stretches, problems }: Reading): Scalar | undefined {
  const isInKm = /[_-]km$/.test(String(path.findLast((key) => typeof key === 'string') ?? scalar.origin.name));
  const read = readPosition(scalar, isInKm, stretches);
  if (read === undefined || !('doubt' in read)) return read;
  problems.add(scalar, path, read.doubt);
  return scalar;
}

function conformScalar(scalar: Scalar, options: Schema[], path: Path, reading: Reading): Tree | undefined {
  const position = options.some(isPosition) ? conformPosition(scalar, path, reading) : undefined;
  if (position) return position;
  // Anything can be read as text, so that is tried last.
  for (const option of options.length > 1 ? options.toSorted((a, b) => +isText(a) - +isText(b)) : options) {
    const value = isPosition(option) ? undefined : readAs(scalar, option);
    if (typeof value === 'object' && value && 'doubt' in value) reading.problems.add(scalar, path, String(value.doubt));
    if (value !== undefined) return value === scalar.value ? scalar : { ...scalar, value };
  }
  const listSchema = options.find(isListSchema);
  const list = listSchema && asList(scalar, listSchema, path);
  return list && conformList(list, listSchema, path, reading);
}

/** Reports unknown keys and values of the wrong form. Ranges and rules are left to the schema itself. */
export function conform(tree: Tree, schema: Schema, path: Path, reading: Reading): Tree {
  const options = alternatives(schema);
  if (options.some(isOpen)) return tree;
  let conformed: Tree | undefined;
  if (tree.kind === 'mapping') {
    const option = bestFit(tree, options.filter(isMappingSchema));
    conformed = option && conformMapping(tree, option, path, reading);
  } else if (tree.kind === 'list') {
    const option = options.find(isListSchema);
    conformed = option && conformList(tree, option, path, reading);
  } else if (!isEmpty(tree)) {
    conformed = conformScalar(tree, options, path, reading);
  }
  if (!conformed) reading.problems.add(tree, path, mismatch(tree, options));
  return conformed ?? tree;
}
