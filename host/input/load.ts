// Vehicles, lines and scenarios from files, or from values in memory that may name files.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Archive, isArchive } from '../files/archive.js';
import { readBytes, textOf } from '../files/text.js';
import { sheetsOf } from '../files/workbook.js';
import { parseXml, type XmlElement } from '../files/xml.js';
import type { Line } from '../railway/line.js';
import type { Scenario } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import { parseCsv } from './csv.js';
import { parseDocument } from './document.js';
import { lineFrom, scenarioFrom, vehicleFrom } from './model.js';
import { readSheet } from './sheet.js';
import { mappingAt, refuseAt, treeOf, type Files, type List, type Origin, type TableShape, type Tree } from './tree.js';

const MAX_FILE_BYTES = 8 * 2 ** 20;
const OFFICE_COMPOUND_FILE = 'd0cf11e0';

export interface ParseOptions {
  /** Where the files that the value names are looked for. Left out: the working folder. */
  baseFolder?: string;
}

/** `opened` collects the real path of every file that is read, so that no result overwrites an input. */
function filesIn(folder: string, opened: Set<string>): Files {
  const pathOf = (name: string): string => (isAbsolute(name) ? name : join(folder, name));
  return {
    document: (name) => readDocument(pathOf(name), opened),
    table: (name, shape) => {
      const [, file = name, sheet] = existsSync(pathOf(name)) ? [] : /^(.*?\.xls[xm]) ?#(.*)$/i.exec(name) ?? [];
      return readTable(pathOf(file), sheet?.trim(), shape, opened);
    },
  };
}

function open(path: string, opened: Set<string>): [bytes: Buffer, origin: Origin] {
  const bytes = readBytes(path, MAX_FILE_BYTES);
  try {
    opened.add(realpathSync(path));
  } catch {
    // A pipe can be read but has no real path.
  }
  return [bytes, { name: path, files: filesIn(dirname(path), opened) }];
}

function readTable(path: string, sheet: string | undefined, shape: TableShape, opened: Set<string>): List {
  const [bytes, origin] = open(path, opened);
  if (isArchive(bytes)) return readSheet(sheetsOf(new Archive(bytes, path)), sheet, origin, shape);
  if (bytes.toString('hex', 0, 4) === OFFICE_COMPOUND_FILE) {
    refuseAt({ origin }, 'is an old .xls workbook or has a password; save it as .xlsx without one, or as CSV');
  }
  return parseCsv(textOf(bytes, path), origin, shape);
}

/** railML may come zipped, as .railmlx. */
function onlyXml(archive: Archive, origin: Origin): XmlElement {
  const [name = '', other] = archive.names.filter((one) => /\.(rail)?x?ml$/.test(one) && !one.startsWith('__macosx/'));
  return (other === undefined ? archive.xml(name) : undefined) ??
    refuseAt({ origin }, 'is a workbook or an archive of several files; a workbook can only stand for a table');
}

export function readDocument(path: string, opened = new Set<string>()): Tree {
  const [bytes, origin] = open(path, opened);
  const holding = (xml: XmlElement): Tree => ({ ...mappingAt({ origin, line: xml.line }, []), xml });
  if (isArchive(bytes)) return holding(onlyXml(new Archive(bytes, path), origin));
  const text = textOf(bytes, path);
  return /^\s*<[^<]/.test(text) ? holding(parseXml(text, path)) : parseDocument(text, origin);
}

const inMemory = (value: unknown, name: string, { baseFolder = '.' }: ParseOptions): Tree =>
  treeOf(value, { name, files: filesIn(baseFolder, new Set()) });

/** Reads a scenario file with the vehicle, line and tables that it names. */
export const loadScenario = (path: string): Scenario => scenarioFrom(readDocument(path));
/** Reads a vehicle file. */
export const loadVehicle = (path: string): Vehicle => vehicleFrom(readDocument(path));
/** Reads a line file, a railML file, a TTOBench track or a railtoolkit running path. */
export const loadLine = (path: string): Line => lineFrom(readDocument(path));

/** Checks a value that has the form of a scenario file, and fills in the defaults. */
export const parseScenario = (value: unknown, options: ParseOptions = {}): Scenario =>
  scenarioFrom(inMemory(value, 'scenario', options));
/** Checks a value that has the form of a vehicle file, and fills in the defaults. */
export const parseVehicle = (value: unknown, options: ParseOptions = {}): Vehicle =>
  vehicleFrom(inMemory(value, 'vehicle', options));
/** Checks a value that has the form of a line file, and fills in the defaults. */
export const parseLine = (value: unknown, options: ParseOptions = {}): Line =>
  lineFrom(inMemory(value, 'line', options));
