// Shows how far a transfer from or to a board has got.
import type { Progress } from '../targets/link/board.js';

/** One line that rewrites itself on a terminal, and a line for each quarter elsewhere. */
export function showProgress(what: string): Progress {
  let shownQuarter = 0;
  return (doneBytes, totalBytes) => {
    const text = `${what}: ${Math.floor((100 * doneBytes) / totalBytes)} % of ${totalBytes} bytes`;
    const quarter = Math.floor((4 * doneBytes) / totalBytes);
    if (process.stderr.isTTY) process.stderr.write(`\r${text}${doneBytes === totalBytes ? '\n' : ''}`);
    else if (quarter > shownQuarter) console.error(text);
    shownQuarter = quarter;
  };
}
