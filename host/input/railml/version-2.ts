// Reads railML 2.2 to 2.5. Routes are not part of it; they are read where the Norwegian extension gives them.
import { childAt, childrenAt, descendants, type XmlElement } from '../../files/xml.js';
import type { Account } from './account.js';
import {
  WAYS, addLimit, emptySurvey, grouped, idOf, itemAt, kindOfSignal, least, type Spot, type Survey, type Way,
} from './survey.js';
import { endsOf, posOf, readTracks, spotOn, type CutTrack } from './tracks-2.js';

const READ = ['speedChange', 'gradientChange', 'signal', 'balise', 'baliseGroup', 'levelCrossing', 'platformEdge'];
const MAIN_FUNCTIONS = ['home', 'exit', 'blocking', 'intermediate'];
const BOARDS = ['speed', 'milepost', 'levelCrossing', 'catenary', 'trainRadio', 'braking', 'line'];
/** Before the word `end`, this speed ended a profile. */
const END_KMH = 999;

const waysOf = ({ attributes: { dir } }: XmlElement): readonly Way[] =>
  (dir === 'both' ? WAYS : [dir === 'down' ? 'against' : 'along']);

/** Every element that has a place along the track. */
const placedOn = ({ element }: CutTrack): XmlElement[] =>
  ['trackElements', 'ocsElements'].flatMap((name) => childrenAt(element, name))
    .flatMap(({ children }) => children).flatMap(({ children }) => children);

function readSpeeds(track: CutTrack, shared: ReadonlyMap<string | undefined, XmlElement>, account: Account): void {
  const changes = descendants(track.element, 'speedChange');
  for (const change of changes) {
    const { vMax, profileRef = '', trainCategory = '', dir } = change.attributes;
    const given = vMax === 'end' ? undefined : account.speed(change, 'vMax');
    // A change for both directions begins a section, which trains running down take over from those running up.
    const way = dir === 'down' ? 'against' : 'along';
    const { piece, atM } = spotOn(track, posOf(change, track, account), way === 'along' ? 'after' : 'before');
    const kmh = given === END_KMH ? undefined : given;
    piece.speeds.push({ atM, way, profile: `${profileRef} ${trainCategory}`, kmh });
  }
  const kmh = least(descendants(track.element, 'infraAttrGroupRef')
    .flatMap(({ attributes }) => descendants(shared.get(attributes.ref), 'speed'))
    .map((speed) => (speed.attributes.vMax === 'end' ? undefined : account.speed(speed, 'vMax'))));
  if (changes.length > 0 || kmh === undefined) return;
  for (const { piece } of track.solid) addLimit(piece, 0, piece.lengthM, kmh, WAYS);
}

function readSlopes(track: CutTrack, account: Account): void {
  const all = descendants(track.element, 'gradientChange');
  // Some tools repeat each change for trains running down.
  const upward = all.filter(({ attributes }) => attributes.dir !== 'down');
  const changes = (upward.length > 0 ? upward : all).map((change) => ({
    pos: posOf(change, track, account),
    permille: account.number(change, 'slope') ?? account.refuse(change.line, 'gradientChange: slope is missing'),
  })).sort((a, b) => a.pos - b.pos);
  let next = 0;
  track.solid.forEach(({ piece, pos }, index) => {
    const endPos = track.solid[index + 1]?.pos ?? Infinity;
    const first = Math.max(0, next - 1);
    while ((changes[next]?.pos ?? Infinity) < endPos) next++;
    piece.slopes = changes.slice(first, next).map((change, at, own) => ({
      fromM: Math.max(0, change.pos - pos), toM: (own[at + 1]?.pos ?? pos + piece.lengthM) - pos,
      permille: change.permille, holdsOn: true,
    }));
  });
}

function readPosts(track: CutTrack, account: Account): void {
  const hasPost = (element: XmlElement | undefined): element is XmlElement =>
    Boolean(element?.attributes.absPos?.trim() && element.attributes.pos?.trim());
  const own = [...endsOf(track.element), ...descendants(track.element, 'mileageChange')].filter(hasPost);
  for (const element of own.length > 0 ? own : placedOn(track).filter(hasPost).slice(0, 1)) {
    const { piece, atM } = spotOn(track, posOf(element, track, account));
    const afterM = account.number(element, 'absPos') ?? 0;
    const beforeM = account.number(element, 'absPosIn') ?? afterM;
    piece.posts.push({ atM, beforeKm: beforeM / 1000, afterKm: afterM / 1000 });
  }
}

function typeOfSignal({ attributes: { type, function: role = '', switchable }, children }: XmlElement): string {
  if (type !== undefined) return type;
  if (MAIN_FUNCTIONS.includes(role)) return 'main';
  return switchable === 'false' || children.some(({ name }) => BOARDS.includes(name)) ? 'board' : 'unknown';
}

function readSignal(signal: XmlElement, track: CutTrack, survey: Survey, account: Account): void {
  const { name, code, dir = '', function: role } = signal.attributes;
  const type = typeOfSignal(signal);
  if (!/^(main|combined|distant|unknown)$/.test(type)) return account.passOver(`signal (${type.slice(0, 30)})`);
  if (type === 'unknown') account.assume('signals without a type are main signals', name ?? idOf(signal));
  const isAimed = ['up', 'down', 'both'].includes(dir);
  if (!isAimed) account.assume('signals without a direction hold for both', name ?? idOf(signal));
  for (const way of isAimed ? waysOf(signal) : WAYS) {
    const spot = spotOn(track, posOf(signal, track, account), way === 'along' ? 'before' : 'after');
    survey.signals.push({
      ...itemAt(spot, signal, name ?? code), way, isDistant: type === 'distant', kind: kindOfSignal(role),
    });
  }
}

function readItems(
  track: CutTrack, stations: ReadonlyMap<string | undefined, string>, survey: Survey, account: Account,
): void {
  endsOf(track.element).forEach((end, index) => {
    const [stop, piece] = [childAt(end, 'bufferStop'), track.parts.at(-index)?.piece];
    if (!stop || !piece) return;
    survey.bufferStops.push(itemAt({ piece, atM: index * piece.lengthM }, stop, stop.attributes.name));
  });
  for (const element of [...placedOn(track), ...descendants(track.element, 'crossSection')]) {
    const { name, ocpRef } = element.attributes;
    const spot = (beyondM = 0): Spot => spotOn(track, posOf(element, track, account) + beyondM);
    const station = stations.get(ocpRef) ?? (element.name === 'platformEdge' ? (name ?? idOf(element)) : undefined);
    if (element.name === 'signal') readSignal(element, track, survey, account);
    else if (element.name === 'balise') survey.balises.push(itemAt(spot(), element, name));
    else if (element.name === 'levelCrossing') survey.levelCrossings.push(itemAt(spot(), element, name));
    else if (station !== undefined && (element.name === 'platformEdge' || element.name === 'crossSection')) {
      survey.platforms.push({ station, from: spot(), to: spot(account.number(element, 'length')), line: element.line });
    } else if (!READ.includes(element.name)) account.passOver(element.name);
  }
}

function readRoutes(root: XmlElement, tracks: readonly CutTrack[], survey: Survey, account: Account): void {
  const places = new Map<string | undefined, () => Spot>(tracks.flatMap((track) => placedOn(track).map((element) =>
    [idOf(element), () => spotOn(track, posOf(element, track, account))] as const)));
  for (const stop of survey.bufferStops) places.set(stop.id, () => stop);
  survey.routes = descendants(root, 'routes').flatMap((routes) => childrenAt(routes, 'route')).map((route) => {
    const { name = idOf(route), entryRef, exitRef, overlapEndRef } = route.attributes;
    const overlapEnd = places.get(overlapEndRef)?.();
    const kmh = account.speed(route, 'proceedSpeed');
    return { name, entry: entryRef, exit: exitRef, kmh, dangerPoints: overlapEnd ? [overlapEnd] : [] };
  });
}

export function readVersion2(root: XmlElement, infrastructure: XmlElement, account: Account): Survey {
  const lines = childrenAt(infrastructure, 'trackGroups', 'line');
  const lineName = lines.length === 1 ? lines[0]?.attributes.name : undefined;
  const survey = emptySurvey(lineName ?? infrastructure.attributes.name);
  const tracks = readTracks(childrenAt(infrastructure, 'tracks', 'track'), survey, account);
  const stations = new Map(descendants(infrastructure, 'ocp')
    .map((ocp) => [idOf(ocp), ocp.attributes.name ?? idOf(ocp)]));
  const shared = new Map(descendants(infrastructure, 'infraAttributes').map((group) => [idOf(group), group]));
  // Some tools count absPos from 0 on every track.
  const isTied = tracks.length === 1 || tracks.some(({ element }) =>
    endsOf(element).some((end) => account.number(end, 'absPos') !== account.number(end, 'pos')));
  for (const track of tracks) {
    readSpeeds(track, shared, account);
    readSlopes(track, account);
    if (isTied) readPosts(track, account);
    readItems(track, stations, survey, account);
  }
  const byId = grouped(survey.pieces, ({ id }) => id);
  for (const line of lines) {
    const pieces = childrenAt(line, 'trackRef').flatMap(({ attributes }) => byId.get(attributes.ref ?? '') ?? []);
    for (const { aliases } of pieces) aliases.push(idOf(line), line.attributes.name ?? idOf(line));
  }
  readRoutes(root, tracks, survey, account);
  return survey;
}
