// Writes the firmware's table of ETCS packets and messages, and docs/etcs-packets.md, from their one list.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';
import { writeIfChanged } from './files.js';
import { table } from './markdown.js';

const SOURCE = 'assembly/systems/etcs/language/catalogue.yaml';
/** In the order of `Handling` in the firmware, where 0 is a spare number. */
const HANDLINGS = ['obeyed', 'harmless', 'unsupported'];

type Rows = [number: number, versions: number[], name: string, handling: string, note: string][];

const rowsWith = (handlings: string[]): z.ZodType<Rows> => z.array(z.tuple([
  z.int().min(0).max(255), z.array(z.literal([1, 2])).min(1), z.string(), z.enum(handlings), z.string(),
]).refine(([, , , handling, note]) => handling === handlings[0] || note !== '', 'needs a reason'));
const [received, sent] = [rowsWith(HANDLINGS), rowsWith(['sent', 'never'])];
const catalogue = z.strictObject({ packets: received, messages: received, train_packets: sent, train_messages: sent });

export const readCatalogue = (): z.infer<typeof catalogue> => catalogue.parse(parse(readFileSync(SOURCE, 'utf8')));

/** A byte for each number: two bits for version 1, and above them two for version 2. */
function firmwareTable(name: string, rows: Rows): string {
  const bytes = Array.from({ length: Math.max(...rows.map(([number]) => number)) + 1 }, (_, wanted) =>
    rows.filter(([number]) => number === wanted).flatMap(([, versions, , handling]) =>
      versions.map((major) => (HANDLINGS.indexOf(handling) + 1) << (2 * major - 2))).reduce((a, b) => a | b, 0));
  return `export const ${name}_COUNT: i32 = ${bytes.length};\n` +
    `export const ${name}_HANDLINGS = memory.data<u8>([${bytes.join(', ')}]);\n`;
}

const INTRODUCTION = `<!-- Generated from ${SOURCE} by \`npm run build\`. -->
# ETCS packets and messages

This is every number of SUBSET-026 chapters 7 and 8, and what the [ETCS unit](etcs.md) does with it. The firmware's
table comes from the same list.

- **Obeyed** data are checked, and used in the levels and modes that the standard accepts them in.
- **Harmless** data are passed over unchecked, since that cannot let the train do more. The note says why.
- **Unsupported** data are recorded as the fault \`unsupported\`. The service brake stops the train, and its authority
  ends there.
- A number that is not listed for the sender's system version is spare, and makes the whole message inconsistent. Only
  from a version X.Y with the unit's own X and a higher Y is it passed over, and recorded as \`newer-data\`
  (3.17.3.11).`;

export function generateEtcsCatalogue(): void {
  const { packets, messages, train_packets: trainPackets, train_messages: trainMessages } = readCatalogue();
  writeIfChanged('assembly/generated/etcs-catalogue.ts', `// Generated from ${SOURCE} by \`npm run build\`.\n` +
    firmwareTable('PACKET', packets) + firmwareTable('MESSAGE', messages));
  const sections = Object.entries({
    'Packets to the train': packets, 'Messages to the train': messages,
    'Packets from the train': trainPackets, 'Messages from the train': trainMessages,
  }).flatMap(([title, rows]) => [`## ${title}`, table(['number', 'version', 'name', 'handling', 'note'],
    rows.map(([number, versions, ...rest]) => [number, versions.join(', '), ...rest]))]);
  writeIfChanged('docs/etcs-packets.md', `${[INTRODUCTION, ...sections].join('\n\n')}\n`);
}
