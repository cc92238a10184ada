// `zbms run`: runs scenarios and reports on them.
import { findScenarios } from '../input/find.js';
import { TIMELINE_HEADS, timeline } from '../report/timeline.js';
import { runScenario } from '../simulator/run.js';
import { formatTable, jsonLine, plain } from './terminal.js';

export async function run(paths: string[], options: { on: string; json?: boolean }): Promise<number> {
  let status = 0;
  for (const found of findScenarios(paths)) {
    if ('error' in found) throw found.error;
    const result = await runScenario(found.scenario, { on: options.on });
    const { name, passed, failures, end, events, digest } = result;
    if (options.json) console.log(jsonLine({ name, file: found.file, passed, failures, end, events, digest }));
    else console.log([plain(name), formatTable(TIMELINE_HEADS, timeline(result).map(({ cells }) => cells)), ...failures.map(plain)].join('\n'));
    if (!passed) status = 1;
  }
  return status;
}
