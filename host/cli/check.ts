// `zbms check`: is this line safe for these vehicles?
import { InputError } from '../base/errors.js';
import { formatTable, plain } from '../base/text.js';
import { refuseOverwriting, writeResultFile } from '../files/results.js';
import { USUAL } from '../generated/system-names.js';
import { readDocument } from '../input/load.js';
import { lineFrom, vehicleFrom } from '../input/model.js';
import { balisePlanCsv, checkLine } from '../jobs/check/check.js';
import { checkPage } from '../jobs/check/report.js';
import { FINDING_HEADS, byTrain, findingCells, isSafe, signalText, verdict } from '../jobs/check/tables.js';
import { jsonLine } from './terminal.js';

interface Options { vehicle: string[]; system: string; report?: string; plan?: string; json?: boolean }

export function check(linePath: string, options: Options): number {
  const opened = new Set<string>();
  const line = lineFrom(readDocument(linePath, opened));
  const vehicles = options.vehicle.map((path) => vehicleFrom(readDocument(path, opened)));
  refuseOverwriting([options.report, options.plan], opened);
  if (options.plan && options.system !== USUAL.system) {
    throw new InputError(`--plan works for ${USUAL.system}, not for ${options.system}`);
  }
  const result = checkLine(line, vehicles, options.system);
  const { findings, signals } = result;
  if (options.report) writeResultFile(options.report, checkPage(result));
  if (options.plan && result.doTelegramsFit) writeResultFile(options.plan, balisePlanCsv(result));
  else if (options.plan) console.error(`zbms: ${plain(options.plan)} was not written, since some telegrams do not fit`);
  if (options.json) {
    console.log(jsonLine({ safe: isSafe(result), findings, signals }));
  } else {
    for (const [train, own] of byTrain(signals)) {
      console.log(`${plain(train)}\n${signalText(own)}\n`);
    }
    if (findings.length > 0) console.log(`${formatTable(FINDING_HEADS, findings.map(findingCells))}\n`);
    console.log(`${plain(line.name)}: ${verdict(result)}`);
  }
  return isSafe(result) ? 0 : 1;
}
