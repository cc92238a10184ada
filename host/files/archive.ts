// Reads the XML parts of a zip archive, such as a workbook, within a limit on what is unpacked.
import { createRequire } from 'node:module';
import { inflateRawSync } from 'node:zlib';
import type AdmZip from 'adm-zip';
import { InputError } from '../base/errors.js';
import { decodeText } from './text.js';
import { parseXml, type XmlElement } from './xml.js';

const MAX_UNPACKED_BYTES = 16 * 2 ** 20;
const MAX_PARTS = 2000;
const STORED = 0;

export const isArchive = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'PK\x03\x04';

export class Archive {
  /** By name in lower case, as Office compares them. */
  private readonly entries: Map<string, AdmZip.IZipEntry>;
  private roomBytes = MAX_UNPACKED_BYTES;

  constructor(bytes: Buffer, readonly path: string) {
    // Loaded here, since most commands never meet an archive.
    const Zip = createRequire(import.meta.url)('adm-zip') as typeof AdmZip;
    const zip = this.attempt(() => new Zip(bytes, { noSort: true }));
    if (zip.getEntryCount() > MAX_PARTS) throw new InputError(`${path}: has more than the limit of ${MAX_PARTS} parts`);
    this.entries = new Map(this.attempt(() => zip.getEntries())
      .map((entry) => [entry.entryName.replaceAll('\\', '/').toLowerCase(), entry]));
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  xml(name: string): XmlElement | undefined {
    const entry = this.entries.get(name.toLowerCase());
    return entry && parseXml(decodeText(this.unpack(entry)), `${this.path}/${entry.entryName}`);
  }

  /** The size that an entry declares may be a lie, so unpacking itself stops at the limit. */
  private unpack(entry: AdmZip.IZipEntry): Buffer {
    const bytes = this.attempt(() => (entry.header.method === STORED
      ? entry.getCompressedData()
      : inflateRawSync(entry.getCompressedData(), { maxOutputLength: this.roomBytes + 1 })));
    this.roomBytes -= bytes.length;
    if (this.roomBytes < 0) throw this.tooLarge();
    if (bytes.length !== entry.header.size) throw new InputError(`${this.path}: is a damaged zip archive`);
    return bytes;
  }

  private tooLarge(): InputError {
    return new InputError(`${this.path}: unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw this.tooLarge();
      throw new InputError(`${this.path}: is a damaged or encrypted zip archive`);
    }
  }
}
