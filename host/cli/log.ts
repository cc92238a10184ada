// `zbms log`: the timeline of a diagnostic memory, filtered and exported.
import { realpathSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../base/errors.js';
import { formatTable, plain } from '../base/text.js';
import { refuseOverwriting, writeResultFile } from '../files/results.js';
import { ANALYSES } from '../jobs/log/analyses.js';
import { logFileOfRegion, readLogFile, unpackLog, type Damage } from '../jobs/log/file.js';
import { filterOf, type FilterOptions } from '../jobs/log/filter.js';
import { ENTRY_COLUMNS, entryOf, type Entry } from '../protocol/log/entries.js';
import { showProgress } from './progress.js';
import { jsonLine } from './terminal.js';

interface LogOptions extends FilterOptions { on?: string; save?: string; csv?: string; json?: boolean }

const MAX_DAMAGE_LINES = 20;
const HEADS = ['time (UTC)', 'uptime s', 'mode', 'km/h', 'group', 'past m', 'event', 'reason', 'detail', ''];

function timeline(entries: readonly Entry[]): string {
  return formatTable(HEADS, entries.map((entry) => [
    entry.time.replace('T', ' ').replace('Z', ''),
    entry.uptime_s.toFixed(2),
    entry.mode,
    entry.speed_kmh.toFixed(1),
    entry.nid_bg === null ? '' : `${entry.nid_c}/${entry.nid_bg}`,
    String(entry.front_m ?? ''),
    entry.event,
    entry.reason === 'none' ? '' : entry.reason,
    entry.detail === 0 ? '' : String(entry.detail),
    entry.notes.join('; '),
  ]));
}

function csvOf(entries: readonly Entry[]): string {
  // A spreadsheet would run text that begins like a formula. Negative numbers must stay numbers.
  const cell = (value: Entry[keyof Entry]): string | number | null => {
    const single = Array.isArray(value) ? value.join('; ') : value;
    return typeof single === 'string' ? single.replace(/^[=+\-@\t\r]/, "'$&") : single;
  };
  return stringify([ENTRY_COLUMNS, ...entries.map((entry) => ENTRY_COLUMNS.map((column) => cell(entry[column])))]);
}

function reportDamage(name: string, damage: readonly Damage[]): void {
  for (const { offset_bytes: offset, length_bytes: length, after_record: after } of damage.slice(0, MAX_DAMAGE_LINES)) {
    console.error(plain(`zbms: ${name}: ${length} damaged bytes at offset ${offset}, after record ${after}`));
  }
  const unlisted = damage.length - MAX_DAMAGE_LINES;
  if (unlisted > 0) console.error(`zbms: and ${unlisted} more damaged places`);
}

async function readBoard(on: string): Promise<Buffer> {
  const { openSerialBoard, portOf } = await import('../targets/outside.js');
  const port = portOf(on);
  if (port === undefined) {
    throw new InputError(`--on ${on}: only a board keeps a log; use serial:PORT, or "zbms run --log FILE"`);
  }
  const board = await openSerialBoard(port);
  try {
    const { bytes, sectorBytes } = await board.readLog(showProgress('log'));
    return logFileOfRegion(bytes, sectorBytes);
  } finally {
    await board.close();
  }
}

export async function log(file: string | undefined, options: LogOptions): Promise<number> {
  const filter = filterOf(options);
  const name = file ?? options.on;
  if (name === undefined || (file !== undefined && options.on !== undefined)) {
    throw new InputError('name either a log file or a board with --on serial:PORT');
  }
  const bytes = file === undefined ? await readBoard(name) : readLogFile(file);
  const { records, damage } = unpackLog(name, bytes);
  const inputs = file === undefined || file.startsWith('/dev/') ? [] : [realpathSync(file)];
  refuseOverwriting([options.save, options.csv], new Set(inputs));
  if (options.save !== undefined) writeResultFile(options.save, bytes);
  const all = records.map(entryOf);
  for (const analysis of ANALYSES) analysis.mark?.(all);
  const entries = all.filter(filter);
  const summary = ANALYSES.flatMap((analysis) => analysis.summarise?.(entries) ?? []);

  if (options.csv !== undefined) writeResultFile(options.csv, csvOf(entries));
  if (options.json) {
    console.log(jsonLine({ records: entries, damage, summary }));
  } else {
    if (options.csv === undefined && entries.length > 0) console.log(`${timeline(entries)}\n`);
    console.log([`${entries.length} of ${all.length} records`, ...summary].map(plain).join('\n'));
  }
  reportDamage(name, damage);
  return damage.length > 0 ? 1 : 0;
}
