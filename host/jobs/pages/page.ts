// The frame and style of every report. A page loads nothing and runs no script.
import { Markup, html, type Content } from './html.js';

const STYLE = new Markup(`
  body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; }
  body { max-width: 1120px; margin: 0 auto; padding: 20px; }
  h1 { font-size: 22px; margin: 12px 0 4px; overflow-wrap: anywhere; }
  h2 { font-size: 17px; margin: 28px 0 6px; }
  h3 { font-size: 15px; margin: 18px 0 2px; }
  section + section { border-top: 2px solid #d5dae1; margin-top: 40px; }
  figure { margin: 14px 0; overflow-x: auto; }
  figcaption, .note { color: #566170; font-size: 13px; margin: 4px 0; }
  svg { display: block; width: 100%; min-width: 760px; height: auto; }
  summary { cursor: pointer; font-weight: 600; margin: 14px 0; }
  .scroll { overflow-x: auto; }
  table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
  th, td { padding: 3px 10px; text-align: left; vertical-align: top; border-bottom: 1px solid #e6e9ee; }
  th { color: #566170; white-space: nowrap; }
  .number { text-align: right; }
  .badge { border-radius: 4px; color: #fff; font-size: 13px; padding: 2px 8px; vertical-align: middle; }
  .badge.good { background: #1a7f4b; }
  .badge.bad { background: #c62828; }
  tr.bad, li.bad { background: #fde8e8; }
  tr.warning { background: #fff5d9; }
  tr.quiet { color: #687382; }
`);

export type Tone = 'good' | 'warning' | 'bad' | 'quiet';

export function page(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
${body}
</body>
</html>
`.text;
}

export const badge = (isGood: boolean, text: string): Markup =>
  html`<span class="badge ${isGood ? 'good' : 'bad'}">${text}</span>`;

export const figure = (chart: Markup, caption: Content): Markup =>
  html`<figure>${chart}<figcaption>${caption}</figcaption></figure>\n`;

/** Columns that hold numbers are aligned to the right. */
export function table(heads: readonly Content[], rows: readonly { cells: readonly Content[]; tone?: Tone }[]): Markup {
  const isNumber = (cell: Content): boolean =>
    typeof cell === 'number' || (typeof cell === 'string' && /^-?[\d.,]*$/.test(cell));
  const aligned = heads.map((_, column) => rows.every(({ cells }) => isNumber(cells[column])) && html` class="number"`);
  const body = rows.map(({ cells, tone }) => {
    const row = cells.map((cell, column) => html`<td${aligned[column]}>${cell}</td>`);
    return html`<tr${tone && html` class="${tone}"`}>${row}</tr>\n`;
  });
  return html`<div class="scroll"><table>
<thead><tr>${heads.map((head, column) => html`<th${aligned[column]}>${head}</th>`)}</tr></thead>
<tbody>${body}</tbody>
</table></div>\n`;
}
