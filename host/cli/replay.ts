// `zbms replay`: does the firmware still give the recorded output?
import { formatTable } from '../base/text.js';
import { Recording } from '../jobs/log/recording.js';
import { replayOn, type ReplayResult } from '../jobs/log/replay.js';
import { openTarget } from '../targets/open.js';
import { jsonLine } from './terminal.js';

function describe({ identical, steps, digest, difference }: ReplayResult): string {
  if (identical) return `Identical output in all ${steps} steps. Digest ${digest}`;
  if (!difference) return `All ${steps} steps agree, but the recording states another digest than ${digest}`;
  const rows = difference.fields.map(({ field, recorded, replayed }) => [field, recorded, replayed]);
  return `The output first differs in step ${difference.step}, ${difference.time_s} s after the first:\n` +
    `${formatTable(['field', 'recorded', 'replayed'], rows)}\n` +
    'If another version of the firmware made the recording, its module is needed to replay it: see ZBMS_MODULES.';
}

export async function replay(file: string, options: { on: string; json?: boolean }): Promise<number> {
  const recording = await Recording.open(file);
  const target = await openTarget(options.on, recording.product);
  try {
    const result = await replayOn(target, recording);
    console.log(options.json ? jsonLine(result) : describe(result));
    return result.identical ? 0 : 1;
  } finally {
    recording.close();
    await target.close();
  }
}
