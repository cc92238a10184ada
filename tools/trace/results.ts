// What the last test run says about each requirement. Both test runners leave their results in Jest's JSON format.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../host/base/errors.js';
import { ID_PATTERN } from './requirements.js';

const TAG = new RegExp(`\\[(${ID_PATTERN.source})\\]`, 'g');

const resultsSchema = z.object({
  testResults: z.array(z.object({
    name: z.string(),
    assertionResults: z.array(z.object({ fullName: z.string(), status: z.string() })),
  })),
});

/** A test that names a requirement in its title, or in that of a group around it. */
export interface Claim { id: string; file: string; title: string; status: string }

function claimsIn(path: string): Claim[] {
  let results: z.infer<typeof resultsSchema>;
  try {
    results = resultsSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    throw new InputError(`${path} does not hold test results; run "npm test"`);
  }
  return results.testResults.flatMap(({ name, assertionResults }) => {
    const file = relative('.', resolve(name)).replaceAll(sep, '/');
    return assertionResults.flatMap(({ fullName: title, status }) =>
      [...title.matchAll(TAG)].map((match) => ({ id: match[1] as string, file, title, status })));
  });
}

export function readClaims(folder: string): Claim[] {
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.json')) : [];
  if (files.length === 0) throw new InputError(`${folder} holds no test results; run "npm test"`);
  return files.flatMap((file) => claimsIn(join(folder, file)));
}
