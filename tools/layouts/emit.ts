// Writes a layout as AssemblyScript, TypeScript, C and Markdown.
import { table } from '../markdown.js';
import { SCALAR_BYTES, upperSnake, word, type Field, type LayoutFile, type RecordLayout } from './model.js';

const banner = (file: LayoutFile): string => `Generated from layouts/${file.name}.yaml by \`npm run build\`.`;
const isScalar = (field: Field): boolean => field.type in SCALAR_BYTES;
const setterName = (field: Field): string => `set${field.name.charAt(0).toUpperCase()}${field.name.slice(1)}`;

function importLines(file: LayoutFile, extension: string): string[] {
  return [...file.imports].map(([type, from]) => `import { ${type} } from './${from}${extension}';`);
}

function firmwareField(field: Field): string[] {
  const { name, type, offset, count, elementBytes } = field;
  const self = 'changetype<usize>(this)';
  const at = count === undefined ? self : `${self} + <usize>index * ${elementBytes}`;
  const guard = `assert(<u32>index < ${count});`;
  if (!isScalar(field)) {
    const body = `return changetype<${type}>(${at} + ${offset});`;
    if (count === undefined) return [`@inline get ${name}(): ${type} { ${body} }`];
    return [`@inline ${name}(index: i32): ${type} { ${guard} ${body} }`];
  }
  // Narrow fields read as i32, so that arithmetic on them never wraps at their width.
  const wide = type === 'u32' ? 'u32' : 'i32';
  const read = `return <${wide}>load<${type}>(${at}, ${offset});`;
  const write = `store<${type}>(${at}, <${type}>value, ${offset});`;
  if (count === undefined) {
    return [`@inline get ${name}(): ${wide} { ${read} }`, `@inline set ${name}(value: ${wide}) { ${write} }`];
  }
  return [
    `@inline ${name}(index: i32): ${wide} { ${guard} ${read} }`,
    `@inline ${setterName(field)}(index: i32, value: ${wide}): void { ${guard} ${write} }`,
    `@inline get ${name}Address(): usize { return ${self} + ${offset}; }`,
  ];
}

function rangeCheck(field: Field): string[] {
  const value = field.count === undefined ? `this.${field.name}` : `this.${field.name}(i)`;
  const loop = field.count === undefined ? '' : `for (let i = 0; i < ${field.count}; i++) `;
  if (!isScalar(field)) return [`${loop}if (!${value}.isInRange()) return false;`];
  if (!field.range) return [];
  const [min, max] = field.range;
  return [`${loop}if (<u32>(${value} - (${min})) > ${max - min}) return false;`];
}

/** From this many on, a table of ranges takes less room in a module than a test for each. */
const LEAST_TABLED_RANGES = 8;

/** A row of the table: the field's offset, a mask for its width, its least value, and the span up to its greatest. */
const TABLE_CHECK = `function isWithinTable(record: usize, row: usize, end: usize): bool {
for (; row < end; row += 8) {
const value = load<u16>(record + <usize>load<u16>(row)) & load<u16>(row, 2);
if (<u32>value - <u32>load<u16>(row, 4) > <u32>load<u16>(row, 6)) return false; }
return true; }`;

function rangeChecks(fields: Field[]): string[] {
  const tabled = fields.filter(({ type, count, range }) => ['u8', 'u16'].includes(type) && !count && range);
  if (tabled.length < LEAST_TABLED_RANGES) return fields.flatMap(rangeCheck);
  const rows = tabled.flatMap(({ offset, elementBytes, range: [min, max] = [0, 0] }) =>
    [offset, 256 ** elementBytes - 1, min, max - min]);
  return [
    `const rows = memory.data<u16>([${rows.join(', ')}]);`,
    `if (!isWithinTable(changetype<usize>(this), rows, rows + ${2 * rows.length})) return false;`,
    ...fields.filter((field) => !tabled.includes(field)).flatMap(rangeCheck),
  ];
}

export function emitFirmware(file: LayoutFile): string {
  return [
    `// ${banner(file)}`,
    ...importLines(file, ''),
    ...file.constants.map(({ name, value }) => `export const ${name}: ${value < 2 ** 31 ? 'i32' : 'u32'} = ${value};`),
    ...file.tables.map(({ name, words }) => `export const ${name} = memory.data<u32>([${words.join(', ')}]);`),
    ...file.enums.map(({ name, members }) =>
      `export const enum ${name} { ${members.map((member) => `${member.name} = ${member.value | 0}`).join(', ')} }`),
    TABLE_CHECK,
    ...file.records.flatMap((record) => [
      `export const ${upperSnake(record.name)}_BYTES: i32 = ${record.bytes};`,
      `@unmanaged export class ${record.name} {`,
      ...record.fields.flatMap(firmwareField),
      'isInRange(): bool {', ...rangeChecks(record.fields), 'return true; }',
      '}',
    ]),
    '',
  ].join('\n');
}

function hostField(field: Field): string[] {
  const { name, type, offset, count, elementBytes } = field;
  const doc = `/** ${field.doc} */`;
  const at = `this.base + ${offset}${count === undefined ? '' : ` + index * ${elementBytes}`}`;
  if (!isScalar(field)) {
    const head = count === undefined ? `get ${name}()` : `${name}(index: number)`;
    return [doc, `${head}: ${type} { return new ${type}(this.view, ${at}); }`];
  }
  const accessor = `${type.startsWith('u') ? 'Uint' : 'Int'}${elementBytes * 8}`;
  const endian = elementBytes > 1 ? ', true' : '';
  const read = `return this.view.get${accessor}(${at}${endian});`;
  const write = `this.view.set${accessor}(${at}, value${endian});`;
  if (count === undefined) return [doc, `get ${name}(): number { ${read} }`, `set ${name}(value: number) { ${write} }`];
  return [
    doc,
    `${name}(index: number): number { ${read} }`,
    `${setterName(field)}(index: number, value: number): void { ${write} }`,
  ];
}

function hostRecord(record: RecordLayout): string[] {
  const offsets = record.fields.map(({ name, offset }) => `${name}: ${offset}`).join(', ');
  const counts = record.fields.flatMap(({ name, count }) => (count ? [`${name}: ${count}`] : [])).join(', ');
  const ranges = record.fields.flatMap(({ name, range }) => (range ? [`${name}: [${range.join(', ')}]`] : []))
    .join(', ');
  return [
    `/** ${record.doc} */`,
    `export class ${record.name} {`,
    `static readonly BYTES = ${record.bytes};`,
    `static readonly OFFSETS = { ${offsets} } as const;`,
    `static readonly COUNTS = { ${counts} } as const;`,
    `static readonly RANGES = { ${ranges} } as const;`,
    `constructor(readonly view: DataView = new DataView(new ArrayBuffer(${record.bytes})), ` +
      'readonly base: number = 0) {}',
    `static over(bytes: Uint8Array, base = 0): ${record.name} {`,
    `return new ${record.name}(new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), base); }`,
    'get bytes(): Uint8Array { ' +
      `return new Uint8Array(this.view.buffer, this.view.byteOffset + this.base, ${record.bytes}); }`,
    ...record.fields.flatMap(hostField),
    '}',
  ];
}

export function emitHost(file: LayoutFile): string {
  return [
    `// ${banner(file)}`,
    ...importLines(file, '.js'),
    ...file.constants.map(({ name, value }) => `export const ${name} = ${value};`),
    ...file.tables.map(({ name, words }) => `export const ${name}: readonly number[] = [${words.join(', ')}];`),
    ...file.enums.flatMap(({ name, doc, members }) => [
      `/** ${doc} */`,
      `export const ${name} = { ${members.map((member) => `${member.name}: ${member.value}`).join(', ')} } as const;`,
      `export const ${upperSnake(name)}_WORDS: Readonly<Record<number, string>> = {`,
      members.map((member) => `${member.value}: '${word(member.name)}'`).join(', '),
      '};',
      `export const ${upperSnake(name)}_MEANINGS: Readonly<Record<number, string>> = {`,
      members.map((member) => `${member.value}: ${JSON.stringify(member.doc)}`).join(', '),
      '};',
    ]),
    ...file.records.flatMap(hostRecord),
    '',
  ].join('\n');
}

function cField({ name, type, count }: Field): string {
  const bytes = SCALAR_BYTES[type];
  const cType = bytes ? `${type.startsWith('u') ? 'u' : ''}int${bytes * 8}_t` : type;
  return `  ${cType} ${upperSnake(name).toLowerCase()}${count === undefined ? '' : `[${count}]`};`;
}

export function emitC(file: LayoutFile): string {
  return [
    `/* ${banner(file)} */`,
    '#pragma once',
    '#include <stdint.h>',
    ...[...new Set(file.imports.values())].map((from) => `#include "${from}.h"`),
    ...file.constants.map(({ name, value }) => `#define ${name} ${value}${value < 0 ? '' : 'u'}`),
    ...file.enums.flatMap(({ name, members }) =>
      members.map((member) => `#define ${upperSnake(name)}_${upperSnake(member.name)} ${member.value}u`)),
    ...file.records.flatMap(({ name, fields, bytes }) => [
      'typedef struct {', ...fields.map(cField), `} ${name};`,
      `_Static_assert(sizeof(${name}) == ${bytes}, "${name} differs from its layout");`,
    ]),
    '',
  ].join('\n');
}

export function emitMarkdown(file: LayoutFile): string {
  const constants = file.constants.map(({ name, value, doc }) => [`\`${name}\``, value, doc]);
  return [
    `<!-- ${banner(file)} -->\n# ${file.title}`,
    file.doc.trim(),
    ...(constants.length > 0 ? [table(['constant', 'value', 'meaning'], constants)] : []),
    ...file.tables.map(({ name, doc, words }) => `\`${name}\` (${words.length} words): ${doc}`),
    ...file.records.flatMap(({ name, doc, bytes, fields }) => [
      `## ${name}`,
      `${doc} ${bytes} bytes.`,
      table(['offset', 'field', 'type', 'meaning'], fields.map((field) => [
        field.offset,
        `\`${field.name}\``,
        field.count === undefined ? field.type : `${field.count} × ${field.type}`,
        field.range ? `${field.doc} (${field.range.join(' to ')})` : field.doc,
      ])),
    ]),
    ...file.enums.flatMap(({ name, doc, isFlags, members }) => [
      `## ${name}`,
      doc,
      table([isFlags ? 'bit' : 'value', 'name', 'meaning'], members.map((member) => [
        isFlags ? Math.log2(member.value) : member.value, `\`${word(member.name)}\``, member.doc,
      ])),
    ]),
  ].join('\n\n') + '\n';
}
