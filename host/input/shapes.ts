// What a schema accepts, as far as reading needs to know.
import { z } from 'zod';
import { MAX_ROWS } from '../railway/fields.js';

export type Schema = z.core.$ZodType;

const optionsOf = new WeakMap<Schema, Schema[]>();

function unwrap(schema: Schema): Schema[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(alternatives);
  if (schema instanceof z.ZodPipe) return alternatives(schema.in);
  if (schema instanceof z.ZodLazy) return alternatives(schema.unwrap());
  const { innerType } = schema._zod.def as { innerType?: Schema };
  return innerType ? alternatives(innerType) : [schema];
}

/** The forms that a value may take, without defaults and unions around them. */
export function alternatives(schema: Schema): Schema[] {
  const options = optionsOf.get(schema) ?? unwrap(schema);
  optionsOf.set(schema, options);
  return options;
}

export const isListSchema = (schema: Schema): schema is z.ZodArray | z.ZodTuple =>
  schema instanceof z.ZodArray || schema instanceof z.ZodTuple;

export const isMappingSchema = (schema: Schema): schema is z.ZodObject | z.ZodRecord =>
  schema instanceof z.ZodObject || schema instanceof z.ZodRecord;

export function wordsOf(schema: Schema): string[] {
  const values =
    schema instanceof z.ZodEnum ? schema.options : schema instanceof z.ZodLiteral ? [...schema.values] : [];
  return values.filter((value) => typeof value === 'string');
}

/** The row of a list that may be given as a table: one made with `list`, whose items are always mappings. */
export function tableRow(schema: Schema): z.ZodObject | undefined {
  if (!(schema instanceof z.ZodArray)) return undefined;
  const isLong = schema.def.checks?.some(
    (check) => check instanceof z.core.$ZodCheckMaxLength && check._zod.def.maximum === MAX_ROWS,
  );
  const [row, other] = alternatives(schema.element);
  return isLong && row instanceof z.ZodObject && !other ? row : undefined;
}

export function formName(schema: Schema): string {
  if (isListSchema(schema)) return tableRow(schema) ? 'a list or the name of a CSV file or workbook' : 'a list';
  if (isMappingSchema(schema)) return 'a mapping of keys and values';
  if (schema instanceof z.ZodNumber) return 'a number';
  if (schema instanceof z.ZodBoolean) return 'true or false';
  if (schema instanceof z.ZodLiteral) return [...schema.values].join(' or ');
  return schema instanceof z.ZodEnum ? 'a word' : 'text';
}
