// Reads layouts/*.yaml, the one place where each binary layout is written, and gives every field its offset.
import { readFileSync, readdirSync } from 'node:fs';
import { parse } from 'yaml';

export const SCALAR_BYTES: Readonly<Record<string, number>> = { u8: 1, i8: 1, u16: 2, i16: 2, u32: 4, i32: 4 };

export interface Field {
  name: string;
  /** A scalar or the name of another record. */
  type: string;
  /** Set for arrays. */
  count: number | undefined;
  offset: number;
  elementBytes: number;
  range: readonly [number, number] | undefined;
  doc: string;
}
export interface RecordLayout { name: string; doc: string; bytes: number; alignment: number; fields: Field[] }
interface Member { name: string; value: number; doc: string }
interface EnumLayout { name: string; doc: string; isFlags: boolean; members: Member[] }
/** Constant 32-bit words. */
interface WordTable { name: string; doc: string; words: number[] }
export interface LayoutFile {
  name: string;
  title: string;
  doc: string;
  constants: Member[];
  tables: WordTable[];
  enums: EnumLayout[];
  records: RecordLayout[];
  /** Records of other files that this one embeds, with the name of their file. */
  imports: Map<string, string>;
}

type MemberSources = Record<string, [value: number, doc: string]>;
interface RecordSource { doc: string; fields: Record<string, [type: string, doc: string, min?: number, max?: number]> }
interface FileSource {
  title: string;
  doc: string;
  constants?: MemberSources;
  tables?: Record<string, Omit<WordTable, 'name'>>;
  enums?: Record<string, { doc: string; values?: MemberSources; bits?: MemberSources }>;
  records?: Record<string, RecordSource>;
}

const alignUp = (offset: number, alignment: number): number => Math.ceil(offset / alignment) * alignment;

function members(sources: MemberSources, toValue = (value: number): number => value): Member[] {
  return Object.entries(sources).map(([name, [value, doc, ...extra]]) => {
    if (extra.length > 0) throw new Error(`layouts: quote the description of ${name}`);
    return { name, value: toValue(value), doc };
  });
}

export function readLayouts(folder: string): LayoutFile[] {
  const sources = readdirSync(folder).sort().map((file) => ({
    name: file.replace(/\.yaml$/, ''),
    source: parse(readFileSync(`${folder}/${file}`, 'utf8')) as FileSource,
  }));

  function findRecord(name: string): { file: string; source: RecordSource } {
    for (const { name: file, source } of sources) {
      const record = source.records?.[name];
      if (record) return { file, source: record };
    }
    throw new Error(`layouts: unknown type ${name}`);
  }

  function layOut(name: string): RecordLayout {
    const { doc, fields } = findRecord(name).source;
    const record: RecordLayout = { name, doc, bytes: 0, alignment: 1, fields: [] };
    for (const [fieldName, [spelling, fieldDoc, min, max]] of Object.entries(fields)) {
      if (typeof (min ?? 0) !== 'number') throw new Error(`layouts: quote the description of ${name}.${fieldName}`);
      const [type = '', repeat] = spelling.split('*');
      const count = repeat === undefined ? undefined : Number(repeat);
      const scalarBytes = SCALAR_BYTES[type];
      const element = scalarBytes ? { bytes: scalarBytes, alignment: scalarBytes } : layOut(type);
      const offset = alignUp(record.bytes, element.alignment);
      const range = min === undefined || max === undefined ? undefined : ([min, max] as const);
      record.fields.push({ name: fieldName, type, count, offset, elementBytes: element.bytes, range, doc: fieldDoc });
      record.bytes = offset + element.bytes * (count ?? 1);
      record.alignment = Math.max(record.alignment, element.alignment);
    }
    record.bytes = alignUp(record.bytes, record.alignment);
    return record;
  }

  return sources.map(({ name, source }) => {
    const records = Object.keys(source.records ?? {}).map(layOut);
    const embedded = records.flatMap((record) => record.fields).filter((field) => !(field.type in SCALAR_BYTES));
    return {
      name,
      title: source.title,
      doc: source.doc,
      constants: members(source.constants ?? {}),
      tables: Object.entries(source.tables ?? {}).map(([tableName, table]) => ({ name: tableName, ...table })),
      enums: Object.entries(source.enums ?? {}).map(([enumName, { doc, values, bits }]) => ({
        name: enumName,
        doc,
        isFlags: bits !== undefined,
        members: bits ? members(bits, (bit) => 2 ** bit) : members(values ?? {}),
      })),
      records,
      imports: new Map(
        embedded.map(({ type }) => [type, findRecord(type).file] as const).filter(([, file]) => file !== name),
      ),
    };
  });
}

/** `InputFrame` and `lengthBytes` become `INPUT_FRAME` and `LENGTH_BYTES`. */
export function upperSnake(name: string): string {
  return name.replace(/([a-z0-9])([A-Z])/g, '$1_$2').toUpperCase();
}

/** The word under which users see an enum member: `EmergencyBrake` is `emergency-brake`, and `FS` stays. */
export function word(name: string): string {
  return name === name.toUpperCase() ? name : upperSnake(name).toLowerCase().replaceAll('_', '-');
}
