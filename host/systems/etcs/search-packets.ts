// Small lines of the search whose balise groups send what the simulated interlocking never does.
import { BORDER_M, type Sketch } from '../shared/search/small-lines.js';

type Fields = Record<string, unknown>;

const GROUP_SPACING_M = 15;
const CLEAR_AHEAD = { ahead: { aspect: 'proceed' } } as const;

/** One group for each list of packets, the first 20 m beyond the border. Distances are in metres. */
function sending(...groups: Fields[][]): Sketch {
  const balises = groups.map((packets, index) => ({
    at_m: BORDER_M + 20 + index * GROUP_SPACING_M,
    packets: packets.map((packet) => ({ Q_DIR: 1, ...packet })),
  }));
  return { line: { etcs: { balises } }, only: [] };
}

const several = (count: number, each: (index: number) => Fields): Fields[] =>
  Array.from({ length: count }, (_, index) => each(index));

/** Speeds are in steps of 5 km/h. */
const AUTHORITY = {
  NID_PACKET: 12, Q_SCALE: 1, V_MAIN: 120, V_EMA: 0, T_EMA: 1023, L_ENDSECTION: 220, Q_SECTIONTIMER: 0, Q_ENDTIMER: 0,
  Q_DANGERPOINT: 0, Q_OVERLAP: 0,
};
const ON_SIGHT_AT_ONCE = {
  NID_PACKET: 80, Q_SCALE: 1, D_MAMODE: 0, M_MAMODE: 0, V_MAMODE: 10, L_MAMODE: 200, L_ACKMAMODE: 0, Q_MAMODE: 0,
};
const SLOW_ZONE = { NID_PACKET: 65, Q_SCALE: 1, NID_TSR: 255, D_TSR: 70, L_TSR: 60, Q_FRONT: 1, V_TSR: 3 };
const MILD_ZONES = several(20, (index) => ({ ...SLOW_ZONE, D_TSR: 300 + index, V_TSR: 12 + index }));
const PROFILE = { Q_SCALE: 1, Q_TRACKINIT: 0 };
const SHORT_BRAKING_DISTANCE = {
  NID_PACKET: 52, ...PROFILE, D_PBD: 25, Q_GDIR: 0, G_PBDSR: 10, Q_PBDSR: 0, D_PBDSR: 110, L_PBDSR: 100,
};
const REPOSITIONING = { NID_PACKET: 16, Q_SCALE: 1, L_SECTION: 150 };
const IDLE_REVOCATION = { NID_PACKET: 66, NID_TSR: 1 };

/** Sixteen track conditions of a metre each. */
function conditionsFrom(D_TRACKCOND: number): Fields {
  const [first, ...sections] = several(16, (index) => ({ D_TRACKCOND: 3, L_TRACKCOND: 1, M_TRACKCOND: 5 + index % 2 }));
  return { NID_PACKET: 68, ...PROFILE, ...first, D_TRACKCOND, sections };
}

const CLOSE_GROUPS = sending([IDLE_REVOCATION]);

/** By the name of the line. */
export const PACKET_SKETCHES: Readonly<Record<string, Sketch>> = {
  'speed of a signal': sending([{ ...AUTHORITY, V_MAIN: 3 }]),
  'authority that ends at a speed': sending([{ ...AUTHORITY, V_EMA: 3, L_ENDSECTION: 90 }]),
  'speed profile without an end': sending([{ NID_PACKET: 27, Q_SCALE: 1, D_STATIC: 40, V_STATIC: 3, Q_FRONT: 0 }]),
  'level that the unit lacks': sending([{
    NID_PACKET: 41, Q_SCALE: 1, D_LEVELTR: 40, M_LEVELTR: 1, NID_NTC: 20, L_ACKLEVELTR: 0, levels: [],
  }]),
  'on sight at once': sending([AUTHORITY, ON_SIGHT_AT_ONCE]),
  'shunting with a list of groups': sending(
    [AUTHORITY, { ...ON_SIGHT_AT_ONCE, M_MAMODE: 1 }, { NID_PACKET: 49, groups: [] }], [IDLE_REVOCATION],
  ),
  'spare value': sending([{ ...SLOW_ZONE, Q_SCALE: 3 }]),
  'unsuitable route, told late': sending([{
    NID_PACKET: 70, ...PROFILE, D_SUITABILITY: 15, Q_SUITABILITY: 1, M_AXLELOADCAT: 0,
  }]),
  'two groups with repositioning': sending([{
    NID_PACKET: 5, Q_SCALE: 1, D_LINK: 50, Q_NEWCOUNTRY: 0, NID_BG: 16_383, Q_LINKORIENTATION: 1, Q_LINKREACTION: 2,
    Q_LOCACC: 12,
  }], [REPOSITIONING], [REPOSITIONING]),
  'group in the window of the one before': {
    line: { ...CLOSE_GROUPS.line, linking: { tolerance_m: 30 } }, only: ['miss-group'],
  },
  'more restrictions than the unit holds': sending(
    ...Array<Fields[]>(4).fill(MILD_ZONES), [...MILD_ZONES.slice(0, 2), SLOW_ZONE, ...MILD_ZONES.slice(2, 4)],
  ),
  'more zones than the unit holds': {
    ...sending([conditionsFrom(250)], [conditionsFrom(300)], [SHORT_BRAKING_DISTANCE]), ...CLEAR_AHEAD,
  },
  'more covers than the unit holds': sending(
    several(11, (NID_VBCMK) => ({ NID_PACKET: 6, Q_VBCO: 1, NID_VBCMK, NID_C: 453, T_VBC: 1 })),
  ),
};
