// The balises, level crossings and platforms of a railML file, as rows of a line file.
import type { Direction } from '../../railway/fields.js';
import { MAIN } from '../../railway/network-keys.js';
import { LONGEST_NAME, distinctNames, onTrack, placed, type Row, type Setting } from './rows.js';
import type { PlacedSignal } from './signals.js';
import { grouped } from './survey.js';

/** Balises that are no further apart than this are taken for one group. */
const WITHIN_GROUP_M = 12;
const AT_SIGNAL_M = 50;
const HALF_PLATFORM_M = 50;

/** A few groups here and there are those of another system, and would leave the line without protection. */
export function baliseRows(signals: readonly PlacedSignal[], isWanted: boolean | undefined, setting: Setting): Row[] {
  const onTracks = grouped(placed(setting.survey.balises, setting).sort((a, b) => a.atM - b.atM), ({ track }) => track);
  const groups = [...onTracks.values()]
    .flatMap((own) => own.filter(({ atM }, index) => atM - (own[index - 1]?.atM ?? -Infinity) > WITHIN_GROUP_M));
  if (groups.length === 0) return [];
  const mains = signals.filter(({ keys }) => !keys.buffer_stop);
  const fitted = mains.filter((signal) =>
    onTracks.get(signal.track)?.some(({ atM }) => Math.abs(atM - signal.atM) <= AT_SIGNAL_M));
  const share = `${fitted.length} of ${mains.length} signals have one`;
  if (isWanted ?? 2 * fitted.length > mains.length) {
    setting.account.assume(`the file's ${groups.length} balise groups are all that ZBMS has (${share}), and carry ` +
      "the product's telegrams. With `balises: false` under `import`, the product places its own");
    return groups.sort((a, b) => a.atM - b.atM)
      .map(({ atM, track, line }) => ({ sourceLine: line, at_m: atM, ...onTrack(track) }));
  }
  setting.account.leaveOut(`the file's ${groups.length} balise groups (${share}); the product places its own. ` +
    "With `balises: true` under `import`, the file's are used");
  return [];
}

export const levelCrossingRows = (setting: Setting): Row[] => placed(setting.survey.levelCrossings, setting)
  .map(({ id, name = id, atM, line }) => ({ sourceLine: line, name: name.slice(0, LONGEST_NAME), at_m: atM }));

/** A station of the model that only names a platform. Those beside further tracks also have the track's name. */
export function stationRows(signals: readonly PlacedSignal[], setting: Setting): Row[] {
  const stopsOn = grouped(signals.filter(({ keys }) => keys.buffer_stop), ({ track }) => track);
  const platforms = setting.survey.platforms.flatMap(({ from, to, station, line }) => {
    const [start, end = start] = placed([from, to], setting);
    const track = start && setting.trackOf.get(start.edge);
    if (!start || !end || !track) return [];
    const limitM = (direction: Direction): number | undefined =>
      stopsOn.get(track.name)?.find((stop) => stop.direction === direction)?.atM;
    const isPoint = start.atM === end.atM;
    const marginM = isPoint ? HALF_PLATFORM_M : 0;
    const fromM = Math.max(Math.min(start.atM, end.atM) - marginM, limitM('down') ?? track.fromM);
    const toM = Math.min(Math.max(start.atM, end.atM) + marginM, limitM('up') ?? track.toM);
    return toM > fromM ? [{ station, line, track: track.name, fromM, toM, isPoint }] : [];
  });
  const halts = [...grouped(platforms, ({ station }) => station).values()].flatMap((own) => {
    const real = own.some(({ isPoint }) => !isPoint) ? own.filter(({ isPoint }) => !isPoint) : own;
    const ranked = real.toSorted((a, b) =>
      Number(b.track === MAIN) - Number(a.track === MAIN) || b.toM - b.fromM - (a.toM - a.fromM));
    return [...grouped(ranked, ({ track }) => track).values()].flatMap((all) => all.slice(0, 1)).map((one, index) =>
      ({ ...one, id: one.track, name: index === 0 ? one.station.trim() : `${one.station} ${one.track}` }));
  });
  const names = distinctNames(halts);
  return halts.map(({ line, fromM, toM, track }, index) =>
    ({ sourceLine: line, name: names[index], from_m: fromM, to_m: toM, ...onTrack(track) }));
}
