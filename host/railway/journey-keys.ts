// The keys of a scenario that say which way the train takes through a network, and where it stops.
import { z } from 'zod';
import { list, number, refuse, text } from './fields.js';
import { misplacement } from './layout.js';
import type { Line } from './line.js';
import { networkOf, sectionsNamed } from './path.js';

export const DEFAULT_DWELL_S = 30;

export const routeNames = z.array(text).min(1).max(1000);

export const stops = list(z.union([text, z.strictObject({
  station: text.describe('By name'),
  dwell_s: number(0, 86_400).optional()
    .describe(`Left out: ${DEFAULT_DWELL_S}; at the last stop, until the driver changes ends`),
})]));
export type StopEntry = z.infer<typeof stops>[number];

export const stationOf = (stop: StopEntry): string => (typeof stop === 'string' ? stop : stop.station);

/** The parts of a scenario that are checked here. `Scenario` is made from these keys, so it cannot be named. */
interface Journey {
  line: Line;
  start: { at_m?: number | undefined; track?: string | undefined };
  route?: string[] | undefined;
  stops?: StopEntry[] | undefined;
  events: { route?: string[] | undefined; signal?: string | undefined }[];
}

function checkStart({ line, start: { at_m: atM, track } }: Journey, context: z.RefinementCtx): void {
  const [section] = sectionsNamed(line, track ?? 'main') ?? [];
  if (!section) return refuse(context, ['start', 'track'], `the line has no track "${track}"`);
  const cause = atM === undefined ? undefined : misplacement(networkOf(line).tracks, section.track.name, atM);
  if (cause) refuse(context, ['start', 'at_m'], cause);
}

/** Needs a line that has passed its own checks. */
export function checkJourney(journey: Journey, context: z.RefinementCtx): void {
  const { line, events } = journey;
  const known = new Set<string>();
  const checkRoute = (names: string[] | undefined, ...path: (string | number)[]): void => names?.forEach((name, at) => {
    if (known.has(name) || sectionsNamed(line, name)) known.add(name);
    else refuse(context, [...path, 'route', at], `the line has no track, station or signal "${name}"`);
  });
  checkStart(journey, context);
  checkRoute(journey.route);
  const bufferStops = new Set(line.signals.flatMap(({ name, buffer_stop }) => (buffer_stop ? name : [])));
  events.forEach(({ route, signal }, index) => {
    checkRoute(route, 'events', index);
    if (signal !== undefined && bufferStops.has(signal)) {
      refuse(context, ['events', index, 'signal'], `"${signal}" is a buffer stop, which has no aspects`);
    }
  });
  const stations = new Set(line.stations?.map(({ name }) => name));
  journey.stops?.map(stationOf).forEach((name, index) => {
    if (!stations.has(name)) refuse(context, ['stops', index], `the line has no station "${name}"`);
  });
}
