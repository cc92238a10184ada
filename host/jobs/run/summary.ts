// How a run ended, in plain words: where the train is, what stopped it, and with what margin.
import { kilometreAt, positionText } from '../../railway/kilometres.js';
import { sectionOn } from '../../railway/path.js';
import { platformsOn } from '../../railway/platforms.js';
import type { RouteSignal } from '../../railway/route.js';
import type { Ending } from '../../simulator/simulation.js';
import type { World } from '../../simulator/world.js';

/** A signal at stop that is further from the train than this is not what it stopped for. */
const NEAR_M = 1000;

const metres = (distanceM: number): string => `${Math.abs(distanceM).toFixed(1)} m`;

function place({ path, train: { frontM } }: World): string {
  const here = `at ${positionText(frontM, kilometreAt(path.line, frontM))}`;
  const platforms = platformsOn(path);
  const inside = platforms.find(({ station }) => station.from_m <= frontM && frontM <= station.to_m);
  if (inside) {
    const { name, station } = inside;
    const track = name.startsWith(`${station.name} `) ? name.slice(station.name.length + 1) : `"${name}"`;
    return `${here}, in ${station.name}${station.tracks || track !== '1' ? ` on track ${track}` : ''}`;
  }
  const { entry } = sectionOn(path, frontM).track;
  if (entry) return `${here}, on track "${entry.name}"`;
  const lower = platforms.findLast(({ station }) => station.to_m < frontM);
  const upper = platforms.find(({ station }) => station.from_m > frontM);
  return lower && upper ? `${here}, between ${lower.station.name} and ${upper.station.name}` : here;
}

function margin({ signal, atM, dangerPointM }: RouteSignal, alongM: number): string {
  const from = (placeM: number): string => `${metres(placeM - alongM)} ${placeM >= alongM ? 'before' : 'beyond'}`;
  if (signal.buffer_stop) return `That is ${from(atM)} the buffer stop.`;
  const joint = atM >= alongM === dangerPointM >= alongM ? 'and' : 'but';
  return `That is ${from(atM)} the signal "${signal.name}", which is at stop, ` +
    `${joint} ${from(dangerPointM)} its danger point.`;
}

/** The signal at stop that the train has overrun, or else stands before. */
function marginOf(world: World): string[] {
  const { route, train: { alongM }, events } = world;
  const startM = route.sign * (events.findLast(({ mode }) => mode === 'SB')?.position_m ?? -route.sign * Infinity);
  const stops = route.signals.filter(({ signal, atM }) =>
    ['stop', 'dark'].includes(world.aspectOf(signal)) && atM >= startM && Math.abs(atM - alongM) < NEAR_M);
  const last = route.signals.findLast(({ atM }) => atM < alongM);
  const wasOverrun = last && stops.includes(last) && (last.dangerPointM >= alongM || brakeOf(world) !== undefined);
  const signal = wasOverrun ? last : stops.find(({ atM }) => atM >= alongM);
  return signal ? [margin(signal, alongM)] : [];
}

/** The brake of the unit that has been on since the train last moved freely. */
function brakeOf({ events, train: { frontM } }: World): string | undefined {
  const moving = events.filter(({ position_m: atM }) => Math.abs(atM - frontM) > 0.01);
  const since = moving.slice(moving.findLastIndex(({ event }) => event === 'brake-released') + 1);
  return ['emergency', 'service'].find((brake) => since.some(({ event }) => event === `${brake}-brake`));
}

export function summary(world: World, ending: Ending): string {
  const { train, timetable: { missed }, signalBox, struckBufferStop } = world;
  const kmh = `${(train.speedMs * 3.6).toFixed(1)} km/h`;
  const brake = brakeOf(world);
  const stopped = brake ? `The unit's ${brake} brake stopped the train` : 'The train stands';
  const sentences = {
    'buffer-stop': () => [`The train ran into the buffer stop "${struckBufferStop?.name}" at ${kmh}.`],
    'end-of-line': () => [`The train left the line ${place(world)}, at ${kmh}.`],
    'at-rest': () => [`${stopped} ${place(world)}.`, ...marginOf(world)],
    'time-up': () => [`When the time was up, the train was ${place(world)}, at ${kmh}.`],
  }[ending]();
  if (missed.length > 0) sentences.push(`It ran through ${missed.join(', ')} without stopping.`);
  if (signalBox.isWaiting) sentences.push('Some points of its route were never set, since the train held them.');
  return sentences.join(' ');
}
