// `zbms check`: is this line safe for these vehicles?
import { balisePlanCsv } from '../check/balise-plan.js';
import { checkLine } from '../check/check.js';
import {
  FINDING_HEADS, SIGNAL_HEADS, byTrain, checkPage, findingCells, isSafe, signalCells, verdict,
} from '../check/report.js';
import { readDocument } from '../input/document.js';
import { lineFrom, vehicleFrom } from '../input/load.js';
import { refuseOverwriting, writeResultFile } from './files.js';
import { formatTable, jsonLine, plain } from './terminal.js';

interface Options { vehicle: string[]; report?: string; plan?: string; json?: boolean }

export function check(linePath: string, options: Options): number {
  const opened = new Set<string>();
  const line = lineFrom(readDocument(linePath, opened));
  const vehicles = options.vehicle.map((path) => vehicleFrom(readDocument(path, opened)));
  refuseOverwriting([options.report, options.plan], opened);
  const result = checkLine(line, vehicles);
  const { findings, signals } = result;
  if (options.report) writeResultFile(options.report, checkPage(result));
  if (options.plan && result.doTelegramsFit) writeResultFile(options.plan, balisePlanCsv(result.plan));
  else if (options.plan) console.error(`zbms: ${plain(options.plan)} was not written, since some telegrams do not fit`);
  if (options.json) {
    console.log(jsonLine({ safe: isSafe(result), findings, signals }));
  } else {
    for (const [train, own] of byTrain(signals)) {
      console.log(`${plain(train)}\n${formatTable(SIGNAL_HEADS, own.map(signalCells))}\n`);
    }
    if (findings.length > 0) console.log(`${formatTable(FINDING_HEADS, findings.map(findingCells))}\n`);
    console.log(`${plain(line.name)}: ${verdict(result)}`);
  }
  return isSafe(result) ? 0 : 1;
}
