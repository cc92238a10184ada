// Derives the firmware's, the host's and the boards' view of every layout, and its page under docs/layouts.
import { writeIfChanged } from '../files.js';
import { emitC, emitFirmware, emitHost, emitMarkdown } from './emit.js';
import { readLayouts } from './model.js';

export function generateLayouts(): void {
  for (const file of readLayouts('layouts')) {
    writeIfChanged(`assembly/generated/${file.name}.ts`, emitFirmware(file));
    writeIfChanged(`host/generated/${file.name}.ts`, emitHost(file));
    writeIfChanged(`boards/generated/${file.name}.h`, emitC(file));
    writeIfChanged(`docs/layouts/${file.name}.md`, emitMarkdown(file));
  }
}
