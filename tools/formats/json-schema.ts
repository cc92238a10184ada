// JSON Schemas of the input files as users write them, for completion in editors.
import { z } from 'zod';
import { SCHEMAS } from '../../host/input/model.js';
import { tableRow } from '../../host/input/shapes.js';
import { text } from '../../host/railway/fields.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;
export type Kind = keyof typeof SCHEMAS;

const fileName = (description: string): JsonSchema => ({ type: 'string', description });

export const IMPORT_MEANING = 'A TTOBench or railtoolkit file that gives the name, length, gradients and speed limits';

/** Adds what the reader accepts beyond the zod schema: a CSV file for a list, and a number for a name. */
function widen({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodTypes; jsonSchema: JsonSchema }): void {
  if (tableRow(zodSchema)) Object.assign(jsonSchema, { type: ['array', 'string'] });
  const isName = zodSchema instanceof z.ZodString && zodSchema.maxLength === text.maxLength;
  if (isName) Object.assign(jsonSchema, { type: ['string', 'number'] });
}

export function jsonSchemaOf(kind: Kind): JsonSchema {
  const schema = z.toJSONSchema(SCHEMAS[kind], { target: 'draft-7', io: 'input', override: widen });
  const properties = { $schema: fileName('This schema, for editors'), ...schema.properties };
  if (kind === 'line') {
    Object.assign(properties, { import: fileName(IMPORT_MEANING) });
    schema.required = schema.required?.filter((key) => key !== 'length_m');
    schema.anyOf = [{ required: ['length_m'] }, { required: ['import'] }];
  }
  for (const part of kind === 'scenario' ? ['vehicle', 'line'] : []) {
    Object.assign(properties, {
      [part]: { anyOf: [fileName('A path from this file'), { $ref: `${part}.schema.json` }] },
    });
  }
  return { title: `zbms-onboard ${kind}`, ...schema, properties };
}
