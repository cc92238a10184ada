// Single packets of the simulated trackside. Distances are whole metres from the sender's reference.
import { roundDown, roundUp } from '../../../base/units.js';
import { RACK_TAG, RACK_USER } from '../../../generated/etcs.js';
import { bitsOf } from '../../../protocol/telegram/bits.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import type { Line } from '../../../railway/line.js';
import type { Route, Span } from '../../../railway/route.js';
import { isCovered } from './covers.js';
import type { Group, Plan } from './plan.js';

export const NOW = 32_767;
export const NO_TIMEOUT = 1023;
const LEVEL_CODES = [0, 2, 3];
const REACTION_CODES = { 'trip': 0, 'emergency-brake': 0, 'service-brake': 1, 'none': 2 };
const CONFIRMATIONS = ['no', 'yes', 'or-service-brake', 'or-emergency-brake'];
const ACKNOWLEDGE_M = 300;
const LINKED_GROUPS = 6;

/** Rounded down; never zero for a speed that is not. */
export const speedCode = (kmh: number): number => (kmh === 0 ? 0 : Math.max(1, Math.min(120, roundDown(kmh / 5))));
export const levelOfCode = (code: number): number => LEVEL_CODES.indexOf(code);
export const codeOfLevel = (level: number): number => LEVEL_CODES[level] as number;

/** Every group's nominal direction is upwards. */
export const packet = (id: number, route: Route, fields: Fields = {}): Packet =>
  ({ NID_PACKET: id, Q_DIR: route.sign === 1 ? 1 : 0, ...fields });

export const scaled = (id: number, route: Route, fields: Fields): Packet =>
  packet(id, route, { Q_SCALE: 1, ...fields });

/** The usual form of a profile: its first entry in place, and the others as a list. */
export const profile = (name: string, [first, ...others]: readonly Fields[]): Fields => ({ ...first, [name]: others });

export function nationalValues({ line, version }: Plan, route: Route): Packet[] {
  const values = line.etcs.national_values;
  const common = {
    V_NVSHUNT: speedCode(values.shunting_kmh),
    V_NVSTFF: speedCode(values.staff_responsible_kmh),
    V_NVONSIGHT: speedCode(values.on_sight_kmh),
    V_NVUNFIT: speedCode(values.unfitted_kmh),
    V_NVREL: roundDown(values.release_kmh / 5),
    D_NVROLL: values.roll_away_m,
    Q_NVEMRRLS: Number(values.early_emergency_release),
    V_NVALLOWOVTRP: roundDown(values.override_entry_kmh / 5),
    V_NVSUPOVTRP: speedCode(values.override_kmh),
    D_NVOVTRP: values.override_m,
    T_NVOVTRP: values.override_s,
    D_NVPOTRP: values.post_trip_m,
    M_NVCONTACT: REACTION_CODES[values.contact_reaction],
    T_NVCONTACT: values.contact_s ?? 255,
    M_NVDERUN: 1,
    D_NVSTFF: values.staff_responsible_m ?? NOW,
    Q_NVDRIVER_ADHES: Number(values.driver_adhesion === true),
  };
  const kv = { V_NVKVINT: 0, M_NVKVINT: roundDown(values.kv / 0.02) };
  const factors = values.kv === 0.7 && values.kr === 0.9 && values.kt === 1.1 ? undefined : {
    Q_NVKVINTSET: 0, ...kv, kv_sets: [{ Q_NVKVINTSET: 1, A_NVP12: 0, A_NVP23: 63, ...kv, M_NVKVINT_2: kv.M_NVKVINT }],
    L_NVKRINT: 0, M_NVKRINT: roundDown(values.kr / 0.05), M_NVKTINT: roundUp(values.kt / 0.05),
  };
  const slippery = roundDown((values.slippery_ms2 ?? 0.7) / 0.05);
  const curves = {
    Q_NVGUIPERM: 0, Q_NVSBFBPERM: 0, Q_NVINHSMICPERM: 0, A_NVMAXREDADH1: 20, A_NVMAXREDADH2: slippery,
    A_NVMAXREDADH3: slippery, M_NVAVADH: 0, M_NVEBCL: 9, Q_NVKINT: factors ? 1 : 0, ...factors,
  };
  const toTargets = Number(values.service_brake_to_targets);
  if (version >> 4 === 1) {
    const own = { D_VALIDNV: 0, countries: [{ NID_C: line.country }], Q_NVSRBKTRG: toTargets };
    const hasOwnCurves = factors !== undefined || values.slippery_ms2 !== undefined;
    return [scaled(3, route, { ...own, ...common }), ...(hasOwnCurves ? [packet(203, route, curves)] : [])];
  }
  return [scaled(3, route, {
    D_VALIDNV: NOW, NID_C: line.country, ...common, ...curves, V_NVLIMSUPERV: speedCode(values.limited_supervision_kmh),
    Q_NVSBTSMPERM: toTargets, Q_NVLOCACC: line.linking.tolerance_m,
  })];
}

export function linking(plan: Plan, route: Route, from: Group): Packet[] {
  const { reaction, tolerance_m: toleranceM } = plan.line.linking;
  const groups = plan.groupsAfter(from, route, LINKED_GROUPS).filter(({ packets }) => !isCovered(packets, plan.line));
  const links = groups.map((group, index, all) => ({
    D_LINK: Math.abs(group.atM - (all[index - 1] ?? from).atM), Q_NEWCOUNTRY: 0, NID_BG: group.id & 0x3fff,
    Q_LINKORIENTATION: route.sign === 1 ? 1 : 0, Q_LINKREACTION: REACTION_CODES[reaction], Q_LOCACC: toleranceM,
  }));
  return links.length === 0 ? [] : [scaled(5, route, profile('links', links))];
}

export const levelOrder = (route: Route, level: number, distanceM: number): Packet =>
  scaled(41, route, { D_LEVELTR: distanceM, M_LEVELTR: codeOfLevel(level), L_ACKLEVELTR: ACKNOWLEDGE_M });

/** The simulated modem reaches an RBC by its identity, so the number is the stored one. */
export const rbcFields = (country: number, rbc: number): Fields =>
  ({ NID_C: country, NID_RBC: rbc, NID_RADIO: 'F'.repeat(16), Q_SLEEPSESSION: 0 });

export function text(route: Route, version: number, given: Line['etcs']['texts'][number]): Packet {
  const isVersion2 = version >> 4 === 2;
  const confirmation = Math.min(CONFIRMATIONS.indexOf(given.confirm), isVersion2 ? 3 : 2);
  return scaled(72, route, {
    Q_TEXTCLASS: 1, Q_TEXTDISPLAY: 0, D_TEXTDISPLAY: NOW, M_MODETEXTDISPLAY: 15, M_LEVELTEXTDISPLAY: 5,
    L_TEXTDISPLAY: NOW, T_TEXTDISPLAY: given.for_s, M_MODETEXTDISPLAY_2: 15, M_LEVELTEXTDISPLAY_2: 5,
    Q_TEXTCONFIRM: confirmation, ...(isVersion2 && confirmation > 0 ? { Q_CONFTEXTDISPLAY: 0, Q_TEXTREPORT: 0 } : {}),
    characters: [...given.text].map((character) => ({ X_TEXT: character.charCodeAt(0) })),
  });
}

/** This project's own packet; see docs/etcs.md. `sections` count from the reference. */
export function racks(route: Route, sections: readonly Span[]): Packet {
  const entries = sections.map(({ fromM, toM }) => bitsOf(fromM, 15) + bitsOf(toM - fromM, 15));
  return packet(44, route, {
    NID_XUSER: RACK_USER,
    DATA: `${bitsOf(RACK_TAG, 16)}01${bitsOf(entries.length, 5)}${entries.join('')}`,
  });
}
