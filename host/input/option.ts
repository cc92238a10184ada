// Options of the command line, read as forgivingly and refused as clearly as values in files.
import type { z } from 'zod';
import type { Kilometres } from '../railway/kilometres.js';
import { checked } from './model.js';
import { treeOf } from './tree.js';

/** A position is on `line`, and in kilometres if the flag ends in `-km`. */
export function optionValue<T>(flag: string, text: string | undefined, schema: z.ZodType<T>, line?: Kilometres): T {
  if (text === undefined) return schema.parse(undefined);
  return checked(treeOf(text, { name: flag }), schema, line);
}
