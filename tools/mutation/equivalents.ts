// The mutants that no test can kill because they behave as the original does, each with its reason.
import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';
import { keyOf } from './kills.js';

const byName = <Value extends z.ZodType>(value: Value): z.ZodRecord<z.ZodString, Value> => z.record(z.string(), value);
const schema = byName(byName(byName(z.string().min(1, 'needs a reason'))));

export interface Equivalent { file: string; key: string }

/** The file is keyed by source file, function and change. */
export function readEquivalents(path: string): Equivalent[] {
  const result = schema.safeParse((existsSync(path) ? parse(readFileSync(path, 'utf8')) : null) ?? {});
  if (!result.success) throw new Error(`${path}: ${z.prettifyError(result.error)}`);
  return Object.entries(result.data).flatMap(([file, functions]) =>
    Object.entries(functions).flatMap(([name, changes]) =>
      Object.keys(changes).map((change) => ({ file, key: keyOf({ file, function: name, change }) }))));
}
