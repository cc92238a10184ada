// Writes schemas/ and docs/keys/ from the schemas that check the input, so that neither can drift.
import { SCHEMAS } from '../../host/input/model.js';
import { writeIfChanged } from '../files.js';
import { jsonSchemaOf, type Kind } from './json-schema.js';
import { keyTables } from './key-tables.js';
import { generateSystemKeys } from './system-keys.js';
import { generateSystemNames } from './system-names.js';

export function generateFormats(): void {
  generateSystemKeys();
  generateSystemNames();
  for (const kind of Object.keys(SCHEMAS) as Kind[]) {
    writeIfChanged(`schemas/${kind}.schema.json`, `${JSON.stringify(jsonSchemaOf(kind), null, 2)}\n`);
    writeIfChanged(`docs/keys/${kind}.md`, keyTables(kind));
  }
}
