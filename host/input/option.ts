// Options of the command line, read as forgivingly and refused as clearly as values in files.
import type { z } from 'zod';
import { checked } from './model.js';
import { treeOf } from './tree.js';

export function optionValue<T>(flag: string, text: string | undefined, schema: z.ZodType<T>): T {
  if (text === undefined) return schema.parse(undefined);
  return checked(treeOf(text, { name: flag }), schema);
}
