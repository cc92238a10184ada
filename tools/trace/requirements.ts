// The requirement lists in requirements/*.yaml.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { readDocument } from '../../host/input/load.js';
import { checked } from '../../host/input/model.js';

/** Capitals, a hyphen and a number or name, as in `ZBMS-18.5.2.1`. */
export const ID_PATTERN = /[A-Z][A-Z0-9]+-[A-Za-z0-9][\w.-]*/;
export const KINDS = ['on-board', 'trackside', 'hardware', 'organisational', 'staff', 'not-public'] as const;

const sentence = z.string().min(1);

const listSchema = z.strictObject({
  standard: sentence,
  title: sentence,
  requirements: z.array(z.strictObject({
    id: z.string().regex(new RegExp(`^${ID_PATTERN.source}$`), 'must look like ZBMS-18.5.2.1'),
    clause: sentence,
    text: sentence,
    kind: z.enum(KINDS),
    reason: sentence.optional(),
    reading: sentence.optional(),
    /** Those of the judge that watch it, or why none can. */
    duty: z.union([sentence, z.array(sentence).min(1)]).optional(),
    no_duty: sentence.optional(),
  })).min(1),
});

export type RequirementList = z.infer<typeof listSchema> & { name: string };
export type Requirement = RequirementList['requirements'][number];

export function readRequirementLists(folder: string): RequirementList[] {
  return readdirSync(folder).filter((file) => file.endsWith('.yaml')).sort()
    .map((file) => ({ name: basename(file, '.yaml'), ...checked(readDocument(join(folder, file)), listSchema) }));
}
