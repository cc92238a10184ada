// Walks a tree beside its schema and gives each value the form that the schema asks for.
import { z } from 'zod';
import type { Path, Problems } from './problems.js';
import { quoted, readName, readNumber, readTruth, readWord, suggestion } from './scalars.js';
import { alternatives, formName, isListSchema, isMappingSchema, tableRow, wordsOf, type Schema } from './shapes.js';
import { child, follow, isEmpty, listAt, mappingAt, type List, type Mapping, type Scalar, type Tree } from './tree.js';

const isOpen = (schema: Schema): boolean => schema instanceof z.ZodUnknown || schema instanceof z.ZodAny;
const isText = (schema: Schema): boolean => schema instanceof z.ZodString;

function readAs(scalar: Scalar, schema: Schema): unknown {
  if (schema instanceof z.ZodNumber) return readNumber(scalar);
  if (schema instanceof z.ZodBoolean) return readTruth(scalar);
  if (isText(schema)) return readName(scalar);
  const word = readWord(scalar, wordsOf(schema));
  if (word !== undefined || !(schema instanceof z.ZodLiteral || schema instanceof z.ZodEnum)) return word;
  return [readNumber(scalar), readTruth(scalar)].find(
    (value) => value !== undefined && schema.safeParse(value).success,
  );
}

/** A table in a file of its own, the items of one cell such as `19/24/27.5`, or a lone item. */
function asList(scalar: Scalar, schema: z.ZodArray | z.ZodTuple): List | undefined {
  const row = tableRow(schema);
  if (row) {
    if (typeof scalar.value !== 'string') return undefined;
    const columns = Object.entries<Schema>(row.shape);
    const texts = columns.filter(([, column]) => alternatives(column).some(isText)).map(([key]) => key);
    return follow(scalar, (files, name) => files.table(name, columns.map(([key]) => key), texts));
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
      const value = child(mapping, key);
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

function unknownKey(key: string, known: string[]): string {
  const hint = /^\d+$/.test(key)
    ? 'a comma between { } ends the value, so write decimals with a point'
    : suggestion(key, known);
  return `unknown key ${quoted(key)}; ${hint}`;
}

function conformMapping(mapping: Mapping, schema: z.ZodObject | z.ZodRecord, path: Path, problems: Problems): Mapping {
  const entries: [string, Tree][] = [];
  for (const [key, value] of mapping.entries) {
    const valueSchema =
      schema instanceof z.ZodRecord
        ? schema.valueType
        : Object.hasOwn(schema.shape, key)
          ? (schema.shape[key] as Schema)
          : schema.def.catchall;
    if (valueSchema === undefined) continue;
    if (valueSchema instanceof z.ZodNever)
      problems.add(value, path, unknownKey(key, Object.keys((schema as z.ZodObject).shape)));
    else if (!isEmpty(value)) entries.push([key, conform(value, valueSchema, [...path, key], problems)]);
  }
  return mappingAt(mapping, entries);
}

function conformList(list: List, schema: z.ZodArray | z.ZodTuple, path: Path, problems: Problems): List {
  return listAt(
    list,
    list.items.map((item, index) => {
      const itemSchema = schema instanceof z.ZodArray ? schema.element : (schema.def.items[index] ?? schema.def.rest);
      return itemSchema ? conform(item, itemSchema, [...path, index], problems) : item;
    }),
  );
}

function conformScalar(scalar: Scalar, options: Schema[], path: Path, problems: Problems): Tree | undefined {
  // Anything can be read as text, so that is tried last.
  for (const option of options.length > 1 ? options.toSorted((a, b) => +isText(a) - +isText(b)) : options) {
    const value = readAs(scalar, option);
    if (typeof value === 'object' && value && 'doubt' in value) problems.add(scalar, path, String(value.doubt));
    if (value !== undefined) return value === scalar.value ? scalar : { ...scalar, value };
  }
  const listSchema = options.find(isListSchema);
  const list = listSchema && asList(scalar, listSchema);
  return list && conformList(list, listSchema, path, problems);
}

/** Reports unknown keys and values of the wrong form. Ranges and rules are left to the schema itself. */
export function conform(tree: Tree, schema: Schema, path: Path, problems: Problems): Tree {
  const options = alternatives(schema);
  if (options.some(isOpen)) return tree;
  let conformed: Tree | undefined;
  if (tree.kind === 'mapping') {
    const option = bestFit(tree, options.filter(isMappingSchema));
    conformed = option && conformMapping(tree, option, path, problems);
  } else if (tree.kind === 'list') {
    const option = options.find(isListSchema);
    conformed = option && conformList(tree, option, path, problems);
  } else if (!isEmpty(tree)) {
    conformed = conformScalar(tree, options, path, problems);
  }
  if (!conformed) problems.add(tree, path, mismatch(tree, options));
  return conformed ?? tree;
}
