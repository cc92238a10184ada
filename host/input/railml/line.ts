// A railML file as the keys of a line file. docs/railml.md says what is read, and how.
import { childAt, childrenAt, type XmlElement } from '../../files/xml.js';
import { DEFAULT_POINTS_KMH, MAIN } from '../../railway/network-keys.js';
import { Account, some, type Statement } from './account.js';
import { chainsOf, type Chain, type Chains } from './chains.js';
import { baliseRows, levelCrossingRows, stationRows } from './equipment.js';
import { graphOf, type Edge } from './graph.js';
import { Placing } from './placing.js';
import { kilometresOf, slopeSteps, speedRows, type Step } from './profiles.js';
import { LONGEST_NAME, distinctNames, type Row, type Setting } from './rows.js';
import { addRoutes, signalRow, signalsOf, type PlacedSignal } from './signals.js';
import { least, type Survey } from './survey.js';
import { readVersion2 } from './version-2.js';
import { readVersion3 } from './version-3.js';

const KNOWN_VERSIONS = /^(2\.[2-5]|3\.[12])(\D|$)/;
const LONGEST_CLEARANCE_M = 500;

interface Options { via?: string | undefined; balises?: boolean | undefined }

/** In version 2, the infrastructure may be a document of its own. */
export const isRailml = ({ name }: XmlElement): boolean => ['railml', 'infrastructure'].includes(name.toLowerCase());

function surveyOf(root: XmlElement, account: Account): Survey {
  const [infrastructure, other] = root.name === 'infrastructure' ? [root] : childrenAt(root, 'infrastructure');
  if (!infrastructure) account.refuse(root.line, 'has no infrastructure, and so no line');
  if (other) account.leaveOut('all infrastructures but the first');
  const { version } = root.attributes;
  if (version !== undefined && !KNOWN_VERSIONS.test(version)) {
    account.assume('this version can be read like 2.2 to 2.5 or 3.1 to 3.2', version);
  }
  const survey = (childAt(infrastructure, 'topology') ? readVersion3 : readVersion2)(root, infrastructure, account);
  for (const { name } of root.children) if (name === 'timetable' || name === 'rollingstock') account.passOver(name);
  if (survey.pieces.every(({ lengthM }) => lengthM === 0)) account.refuse(infrastructure.line, 'has no track');
  return survey;
}

/** A track is called after its longest piece. */
function namedTracks({ all }: Chains, lengthM: number): Setting['trackOf'] {
  const longest = all.slice(1)
    .map((chain) => chain.map(({ piece }) => piece).reduce((a, b) => (b.lengthM > a.lengthM ? b : a)));
  const names = [MAIN, ...distinctNames(longest, [MAIN])];
  return new Map(all.flatMap((chain, index) => {
    const [fromM = 0, toM = lengthM] = index === 0 ? [] : [chain[0]?.lower.atM, chain.at(-1)?.upper.atM];
    return chain.map((edge) => [edge, { name: names[index] as string, fromM, toM }]);
  }));
}

/** Buffer stops are listed as signals, so every end without points is an open one here. */
function trackRow(chain: Chain, { through }: Chains, { trackOf }: Setting): Row & { name: string } {
  const [first, last] = [chain[0], chain.at(-1)] as [Edge, Edge];
  const [leaves, joins] = [first.lower, last.upper]
    .map((joint) => trackOf.get(through.get(joint)?.lower as Edge)?.name);
  const legs = [
    ...first.lower.passages.filter(({ upper }) => upper === first),
    ...last.upper.passages.filter(({ lower }) => lower === last),
  ];
  const clearanceM = legs.reduce((most, leg) => Math.max(most, leg.clearanceM ?? 0), 0);
  return {
    sourceLine: first.piece.line, name: trackOf.get(first)?.name ?? '', from_m: first.lower.atM, to_m: last.upper.atM,
    leaves, joins,
    open: leaves === undefined || joins === undefined || undefined,
    points_kmh: least(legs.map(({ kmh }) => kmh ?? DEFAULT_POINTS_KMH)),
    clearance_m: clearanceM >= 1 ? Math.min(clearanceM, LONGEST_CLEARANCE_M) : undefined,
  };
}

/** The model's main track spans the line, unless a buffer stop ends it. */
function noteInventedTrack(main: Chain, signals: readonly PlacedSignal[], { placing, account }: Setting): void {
  const gapsM = { down: main[0]?.lower.atM ?? 0, up: placing.lengthM - (main.at(-1)?.upper.atM ?? 0) };
  for (const [side, gapM] of Object.entries(gapsM)) {
    const isClosed = signals.some(({ keys, track, direction }) =>
      keys.buffer_stop && track === MAIN && direction === side);
    if (gapM < 1 || isClosed) continue;
    account.assume(`the main track goes on ${side} for ${Math.round(gapM)} m, as far as the others reach`);
  }
}

const ifAny = <T>(rows: T[]): T[] | undefined => (rows.length > 0 ? rows : undefined);
const gradientRows = (steps: Step[]): object[] | undefined =>
  ifAny(steps.map(({ fromM, value }) => ({ from_m: fromM, permille: value })));

export function railmlLine(root: XmlElement, fileName: string, { via, balises }: Options): [Row, Statement[]] {
  const account: Account = new Account(fileName);
  const survey = surveyOf(root, account);
  const graph = graphOf(survey, via, account);
  if (graph.edges.size === 0) {
    const names = new Set(survey.pieces.map(({ name }) => name));
    account.refuse(root.line, `has no track or line "${via}"; it has ${some([...names])}`);
  }
  const chains = chainsOf(graph, via, account);
  const [main, ...others] = chains.all as [Chain, ...Chain[]];
  const fixtures = [...survey.signals, ...survey.bufferStops, ...survey.balises];
  const placing = new Placing(graph, chains.spines, fixtures, account);
  const setting = { survey, graph, placing, account, trackOf: namedTracks(chains, placing.lengthM) };
  const signals = signalsOf(setting);
  const routeCount = addRoutes(signals, setting);
  noteInventedTrack(main, signals, setting);
  const speedsOf = speedRows(graph, chains, placing, account);
  const [speeds, slopes] = [speedsOf(main), slopeSteps(main, [], placing, account)];
  if (slopes.length === 0) account.assume('track without a gradient is level');
  const line = {
    sourceLine: root.line,
    name: survey.name?.trim().slice(0, LONGEST_NAME) || undefined,
    length_m: placing.lengthM,
    ...kilometresOf(main, placing, account),
    gradients: gradientRows(slopes),
    speed_limits: ifAny(speeds),
    tracks: ifAny(others.map((chain) => ({
      ...trackRow(chain, chains, setting),
      gradients: gradientRows(slopeSteps(chain, slopes, placing, account)),
      speed_limits: ifAny(speedsOf(chain)),
    }))),
    signals: signals.map(signalRow),
    stations: ifAny(stationRows(signals, setting)),
    level_crossings: ifAny(levelCrossingRows(setting)),
    balises: ifAny(baliseRows(signals, balises, setting)),
  };
  const stopCount = signals.filter(({ keys }) => keys.buffer_stop).length;
  const [signalCount, names] = [signals.length - stopCount, new Set(main.map(({ piece }) => piece.name))];
  const text = `read tracks: ${chains.all.length}, signals: ${signalCount}, buffer stops: ${stopCount}, ` +
    `routes: ${routeCount}. The main track runs over ${some([...names])}` +
    (line.tracks ? `; the others are ${some(line.tracks.map(({ name }) => name))}` : '');
  return [line, [{ severity: 'note', text }, ...account.statements]];
}
