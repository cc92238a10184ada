// Packets for the ZBMS rig, from metres, km/h and per mille. The fields are those of docs/packet-44.md.

const ASPECTS = { none: 0, stop: 1, proceed: 2, warning: 3 };
const KINDS = { unstated: 0, entry: 1, exit: 2, block: 3 };
const AREAS = { unstated: 0, continuous: 1, point: 2, unsupervised: 3 };
const REGIMES = { unstated: 0, adhesion: 1, uphill: 2, downhill: 3 };
const RELEASES = { 'none': 0, 'manual': 1, 'at-once': 2, 'after-stop': 3 };
const SWITCHES = { 'pulse-1': 0, 'on-2': 1, 'off-2': 2, 'spare': 3 };

function orders(
  { area = 'unstated', regime = 'unstated', stopsShunting, warns, checkKmh, endsLoop, switches = [], boundaries = [] },
) {
  return {
    Q_ORDERS: 1, M_AREA: AREAS[area], M_REGIME: REGIMES[regime], Q_STOPSHUNTING: +!!stopsShunting,
    Q_TSRWARNING: +!!warns,
    Q_SPEEDCHECK: +(checkKmh !== undefined), V_CHECK: checkKmh && checkKmh * 2,
    Q_LOOPEND: +(endsLoop !== undefined), NID_LOOPEND: endsLoop,
    switches: switches.map(([D_SWITCH, action]) => ({ D_SWITCH, M_SWITCH: SWITCHES[action] })),
    boundaries: boundaries.map(([D_BOUNDARY, M_LINEVOLTAGE]) => ({
      D_BOUNDARY,
      Q_RACK: +(M_LINEVOLTAGE === undefined),
      M_LINEVOLTAGE,
    })),
  };
}

function signalFields({ overlapM = 40, approachKmh = 10, release = 'none', zoneM = 200, releaseKmh = 40 }) {
  return {
    Q_SIGNAL: 1, L_OVERLAP: overlapM, V_APPROACH: approachKmh * 2, M_RELEASE: RELEASES[release],
    L_RELEASE: release === 'none' ? undefined : zoneM, V_RELEASE: release === 'manual' ? releaseKmh * 2 : undefined,
  };
}

/**
 * A speed is `[length, km/h or four of them, 'front']`, a rack `[from, length, km/h or three]`, a crossing likewise.
 */
function authority(
  { endM, signal, targetKmh = 0, kmh = 60, behindM = 0, speeds = [[endM + behindM, kmh]], racks = [], crossings = [] },
) {
  if (endM === undefined) return { Q_AUTHORITY: 0 };
  return {
    Q_AUTHORITY: 1, L_AUTHORITY: endM, ...(signal ? signalFields(signal) : { Q_SIGNAL: 0, V_TARGET: targetKmh * 2 }),
    D_SPEEDSBEHIND: behindM,
    speeds: speeds.map(([L_SPEED, given, front]) => {
      const [V_SPEED, V_SPEED2, V_SPEED3, V_SPEED4] = [given].flat().map((one) => one * 2);
      return { L_SPEED, Q_FRONT: +!!front, Q_CATEGORIES: +Array.isArray(given), V_SPEED, V_SPEED2, V_SPEED3, V_SPEED4 };
    }),
    racks: racks.map(([D_RACK, L_RACK, given]) => {
      const [V_RACK1, V_RACK2 = V_RACK1, V_RACK3 = V_RACK1] = [given].flat().map((one) => one * 2);
      return { D_RACK, L_RACK, V_RACK1, V_RACK2, V_RACK3 };
    }),
    crossings: crossings.map(([D_CROSSING, L_CROSSING, one]) => ({ D_CROSSING, L_CROSSING, V_CROSSING: one * 2 })),
  };
}

/** `slopes` are `[length, per mille]` from `slopesBehindM` before the group; left out: level; null: none. */
function gradients({
  endM, slopesBehindM = 100, isCoarse = false, slopes = endM === undefined ? null : [[2000, 0], [2000, 0], [2000, 0]],
}) {
  if (slopes === null) return { Q_GRADIENTS: 0 };
  return {
    Q_GRADIENTS: 1, D_GRADIENTSBEHIND: slopesBehindM, Q_COARSE: +isCoarse,
    gradients: slopes.map(([L_GRADIENT, permille]) => ({ L_GRADIENT, G_GRADIENT: permille * (isCoarse ? 1 : 2) })),
  };
}

const loopFields = ({ loops = [] }) => ({
  loops: loops.map(({ id = 7, signalM, lengthM = 200, isOpposite }) =>
    ({ NID_LOOP: id, Q_LOOPDIR: +!isOpposite, D_LOOPSIGNAL: signalM, L_LOOP: lengthM })),
});

function linkFields({ link }) {
  if (!link) return { Q_LINKING: 0 };
  const { id, atM, toleranceM = 0, brakes = true, isReversed = false, country } = link;
  return {
    Q_LINKING: 1, D_LINK: atM, Q_NEWCOUNTRY: +(country !== undefined), NID_C: country, NID_BG: id,
    Q_LINKORIENTATION: +!isReversed, Q_LINKREACTION: +!brakes, Q_LINKLOCACC: toleranceM,
  };
}

/** Any of these makes it version 2. `auxiliary` is `[from, length, km/h]`. */
function additions({ kind, fallsBothWays, auxiliary }) {
  if (!kind && !fallsBothWays && !auxiliary) return {};
  const [D_AUXILIARY, L_AUXILIARY, kmh] = auxiliary ?? [];
  return {
    M_TAG: 0xb52, M_SIGNALKIND: KINDS[kind ?? 'unstated'], Q_RACKFALLSBOTHWAYS: +!!fallsBothWays,
    Q_AUXILIARY: +!!auxiliary, D_AUXILIARY, L_AUXILIARY, V_AUXILIARY: kmh && kmh * 2,
  };
}

const packet44 = (M_TYPE, given, ...parts) => Object.assign(
  { NID_PACKET: 44, Q_DIR: given.direction ?? 1, NID_XUSER: 3, M_TYPE, Q_LOCACC: given.toleranceM ?? 0 },
  ...[...parts, linkFields, additions].map((part) => part(given)),
);
const aspect = (given) => ({ M_ASPECT: ASPECTS[given.aspect ?? 'none'] });

export const basic = (given = {}) => packet44(1, given, aspect, orders, authority, gradients, loopFields);
export const odometry = (given = {}) => packet44(2, given);
export const infill = (given = {}) => packet44(3, given, aspect, authority, gradients);
export const loopAnnouncement = (given = {}) => packet44(4, given, loopFields);
export const repositioning = (given = {}) => packet44(5, given, authority, gradients, loopFields);

export const restriction = (NID_TSR, D_TSR, L_TSR, kmh, more = {}) =>
  ({ NID_PACKET: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR, D_TSR, L_TSR, Q_FRONT: 0, V_TSR: kmh / 5, ...more });
export const revocation = (NID_TSR) => ({ NID_PACKET: 66, Q_DIR: 1, NID_TSR });

export const DEFAULT_TELEGRAM = { NID_PACKET: 254, Q_DIR: 2 };
export const FOREIGN = { NID_PACKET: 44, Q_DIR: 1, NID_XUSER: 3, DATA: '0110'.repeat(30) };
/** Five level kilometres at 60 km/h. */
export const OPEN_LINE = basic({ endM: 5000 });
export const LOOP_AT_STOP = infill({ aspect: 'stop', endM: 0, signal: {} });
export const LOOP_AT_PROCEED = infill({ aspect: 'proceed', endM: 2000 });
