// The balise plan as a table: each balise and loop, with every telegram that it sends.
import { stringify } from 'csv-stringify/sync';
import { plain } from '../cli/terminal.js';
import { Leu } from '../systems/zbms/leu.js';
import { hasLoop } from '../systems/zbms/orders.js';
import type { Plan } from '../systems/zbms/plan.js';
import { hexOf, type UserBits } from '../telegram/bits.js';
import { shape } from '../telegram/shape.js';
import { BALISE_SPACING_M } from '../trackside/balise-field.js';
import { ALL_CLEAR, aspectCases, onlyOne } from './aspects.js';

const COLUMNS = ['device', 'nid_c', 'nid', 'n_pig', 'at_m', 'aspects', 'format', 'user_hex', 'shaped_hex'];
type Row = (string | number)[];

/** A telegram that an earlier case already gave is left out. */
function rowsOf(device: Row, cases: readonly { name: string; telegram: UserBits | undefined }[]): Row[] {
  const seen = new Set<string>();
  return cases.flatMap(({ name, telegram }) => {
    if (!telegram || seen.has(telegram.user)) return [];
    seen.add(telegram.user);
    return [[...device, plain(name), telegram.format, hexOf(telegram.user), hexOf(shape(telegram).shaped)]];
  });
}

export function balisePlanCsv(plan: Plan): string {
  const { country } = plan.line;
  const balises = plan.groups.flatMap((group) => {
    const cases = aspectCases(plan, group).map(({ name, aspectOf }) => ({ name, ...new Leu(plan, aspectOf).groupTelegrams(group) }));
    return Array.from({ length: group.count }, (_, place) => rowsOf(
      ['balise', country, group.id % 16_384, place, group.atM + place * BALISE_SPACING_M],
      cases.map(({ name, telegrams }) => ({ name, telegram: telegrams[place] })),
    )).flat();
  });
  const loops = Object.values(plan.routes).flatMap((route) => route.signals.flatMap((routeSignal, index) => {
    if (!hasLoop(routeSignal)) return [];
    const { signal, atM } = routeSignal;
    const horizonM = plan.horizonM(route, atM, atM + 50);
    const cases = [
      ALL_CLEAR,
      ...(['stop', 'auxiliary', 'dark'] as const).map((aspect) => onlyOne(signal, aspect)),
      ...route.signals.slice(index + 1).filter((ahead) => ahead.atM <= horizonM).map((ahead) => onlyOne(ahead.signal, 'stop')),
    ];
    return rowsOf(
      ['loop', country, plan.loopNumber(signal), '', signal.at_m],
      cases.map(({ name, aspectOf }) => ({ name, ...new Leu(plan, aspectOf).loopTelegram(route, routeSignal) })),
    );
  }));
  // The mark tells a spreadsheet that the names are UTF-8.
  return stringify([COLUMNS, ...balises, ...loops], { bom: true, escape_formulas: true });
}
