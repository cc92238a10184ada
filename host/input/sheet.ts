// Reads a table from a workbook: from the sheet that is named, or else from the one that has its columns.
import type { Sheet } from '../files/workbook.js';
import { bare } from './columns.js';
import { quoted, suggestion } from './scalars.js';
import { HEADER_WITHIN_LINES, bestHeader, noHeader, tableOf } from './table.js';
import { refuseAt, type List, type Origin, type TableShape } from './tree.js';

function candidates(sheets: Sheet[], wanted: string | undefined, origin: Origin, shape: TableShape): Sheet[] {
  const called = (name: string): Sheet[] => sheets.filter((sheet) => bare(sheet.name) === bare(name));
  if (wanted === undefined) {
    const visible = sheets.filter(({ isHidden }) => !isHidden);
    const namedLikeKey = called(shape.name).filter(({ isHidden }) => !isHidden);
    return namedLikeKey.length > 0 ? namedLikeKey : visible;
  }
  const sheet = sheets.find(({ name }) => name === wanted) ?? called(wanted)[0];
  const names = sheets.map(({ name }) => name);
  return sheet ? [sheet] : refuseAt({ origin }, `has no sheet ${quoted(wanted)}; ${suggestion(wanted, names)}`);
}

export function readSheet(sheets: Sheet[], wanted: string | undefined, origin: Origin, shape: TableShape): List {
  const [best, second] = candidates(sheets, wanted, origin, shape).flatMap((sheet) => {
    const rows = sheet.rows();
    const found = bestHeader(rows.slice(0, HEADER_WITHIN_LINES), shape);
    return found ? [{ name: sheet.name, rows, ...found }] : [];
  }).sort((a, b) => b.score - a.score);
  if (!best) noHeader(origin, shape);
  // One column, such as the position, is common to tables of all kinds. With a second, a sheet could be the one.
  if (second && (second.score >= 2 || best.score < 2)) {
    refuseAt({ origin }, `the sheets ${quoted(best.name)} and ${quoted(second.name)} could both hold this table; ` +
      `name one after a #, as in "…xlsx#${best.name}"`);
  }
  const { name, header, rows } = best;
  const below = rows.slice(rows.indexOf(header) + 1);
  const sheetOrigin = { ...origin, name: `${origin.name}#${name}` };
  return tableOf({ origin: sheetOrigin, header, rows: below, isPointDecimal: false }, shape);
}
