// JSON Schemas of the input files as users write them, for completion in editors.
import { z } from 'zod';
import { altitudeM, isGradientRow } from '../../host/input/altitudes.js';
import { importOptions } from '../../host/input/import.js';
import { SCHEMAS } from '../../host/input/model.js';
import { isKilometre, isPosition, twinsOf } from '../../host/input/positions.js';
import { alternatives, tableRow, type Schema } from '../../host/input/shapes.js';
import { text } from '../../host/railway/fields.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;
export type Kind = keyof typeof SCHEMAS;

const fileName = (description: string): JsonSchema => ({ type: 'string', description });

export const IMPORT_MEANING = 'A railML, TTOBench or railtoolkit file that gives what the line file leaves out';
export const END_MEANING = "The railway's kilometre at the end of the line, instead of `length_m`";

const NUMBER_OR_CHAINAGE: JsonSchema = { type: ['number', 'string'], pattern: '^[0-9.]+\\+[0-9.]+$' };
const inKilometres = (description: string): JsonSchema => ({ ...NUMBER_OR_CHAINAGE, description });

/** One of several keys will do where the first was required. */
function allowInstead(mapping: JsonSchema, key: string, others: string[]): void {
  if (!mapping.required?.includes(key)) return;
  mapping.required = mapping.required.filter((one) => one !== key);
  (mapping.allOf ??= []).push({ anyOf: [key, ...others].map((one) => ({ required: [one] })) });
}

function addKilometres(zodSchema: z.ZodObject, mapping: JsonSchema): void {
  const properties = mapping.properties ?? {};
  if (isGradientRow(zodSchema)) {
    const { minValue: minimum, maxValue: maximum, description } = altitudeM;
    Object.assign(properties, {
      km: inKilometres('Of `altitude_m`'), altitude_m: { type: 'number', minimum, maximum, description },
    });
    allowInstead(mapping, 'permille', ['altitude_m']);
    allowInstead(mapping, 'from_m', ['from_km', 'km']);
  }
  for (const [twin, key] of twinsOf(zodSchema)) {
    const description = `As \`${key}\`, in the railway's kilometres`;
    const isOne = alternatives(zodSchema.shape[key] as Schema).some(isPosition);
    properties[twin] = isOne ? inKilometres(description) : { type: 'array', items: NUMBER_OR_CHAINAGE, description };
    allowInstead(mapping, key, [twin]);
  }
}

/** Adds what the reader accepts beyond the zod schema: a table for a list, a number for a name, and kilometres. */
function widen({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodTypes; jsonSchema: JsonSchema }): void {
  if (tableRow(zodSchema)) Object.assign(jsonSchema, { type: ['array', 'string'] });
  if (isPosition(zodSchema) || isKilometre(zodSchema)) Object.assign(jsonSchema, NUMBER_OR_CHAINAGE);
  if (zodSchema instanceof z.ZodObject) addKilometres(zodSchema, jsonSchema);
  const isName = zodSchema instanceof z.ZodString && zodSchema.maxLength === text.maxLength;
  if (isName) Object.assign(jsonSchema, { type: ['string', 'number'] });
}

export function jsonSchemaOf(kind: Kind): JsonSchema {
  const schema = z.toJSONSchema(SCHEMAS[kind], { target: 'draft-7', io: 'input', override: widen });
  const properties = { $schema: fileName('This schema, for editors'), ...schema.properties };
  if (kind === 'line') {
    const options = { ...z.toJSONSchema(importOptions, { target: 'draft-7', override: widen }), $schema: undefined };
    Object.assign(properties, {
      import: { description: IMPORT_MEANING, anyOf: [fileName('A path from this file'), options] },
      end_km: inKilometres(END_MEANING),
    });
    allowInstead(schema, 'length_m', ['end_km', 'import']);
  }
  for (const part of kind === 'scenario' ? ['vehicle', 'line'] : []) {
    Object.assign(properties, {
      [part]: { anyOf: [fileName('A path from this file'), { $ref: `${part}.schema.json` }] },
    });
  }
  return { title: `zbms-onboard ${kind}`, ...schema, properties };
}
