// Vehicles, lines and scenarios from files, or from values in memory that may name files.
import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { readText } from '../files/text.js';
import type { Line } from '../railway/line.js';
import type { Scenario } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import { parseDocument } from './document.js';
import { lineFrom, scenarioFrom, vehicleFrom } from './model.js';
import { parseTable } from './table.js';
import { treeOf, type Files, type Origin, type Tree } from './tree.js';

const MAX_FILE_BYTES = 8 * 2 ** 20;

export interface ParseOptions {
  /** Where the files that the value names are looked for. Left out: the working folder. */
  baseFolder?: string;
}

/** `opened` collects the real path of every file that is read, so that no result overwrites an input. */
function filesIn(folder: string, opened: Set<string>): Files {
  const pathOf = (name: string): string => (isAbsolute(name) ? name : join(folder, name));
  return {
    document: (name) => readDocument(pathOf(name), opened),
    table: (name, columns, textColumns) => parseTable(...open(pathOf(name), opened), columns, textColumns),
  };
}

function open(path: string, opened: Set<string>): [text: string, origin: Origin] {
  const text = readText(path, MAX_FILE_BYTES);
  try {
    opened.add(realpathSync(path));
  } catch {
    // A pipe can be read but has no real path.
  }
  return [text, { name: path, files: filesIn(dirname(path), opened) }];
}

export const readDocument = (path: string, opened = new Set<string>()): Tree => parseDocument(...open(path, opened));

const inMemory = (value: unknown, name: string, { baseFolder = '.' }: ParseOptions): Tree =>
  treeOf(value, { name, files: filesIn(baseFolder, new Set()) });

/** Reads a scenario file with the vehicle, line and tables that it names. */
export const loadScenario = (path: string): Scenario => scenarioFrom(readDocument(path));
/** Reads a vehicle file. */
export const loadVehicle = (path: string): Vehicle => vehicleFrom(readDocument(path));
/** Reads a line file, a TTOBench track or a railtoolkit running path. */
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
