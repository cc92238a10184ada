// The events of a run as rows for people to read.
import { formatTable } from '../../base/text.js';
import { explainReason } from '../../protocol/frames/events.js';
import type { Moment, RunEvent } from '../../simulator/world.js';
import type { RunResult } from './play.js';

export const timelineHeads = ({ end }: RunResult): string[] =>
  ['time s', 'position m', ...(end.position_km === undefined ? [] : ['km']), 'km/h', 'mode', 'event', 'reason'];

const GROUPS_PER_COUNTRY = 16_384;

const ENDINGS: Record<RunResult['ending'], string> = {
  'end-of-line': 'The train has reached the end of the line',
  'buffer-stop': 'The train has run into a buffer stop',
  'at-rest': 'The train is at rest with nothing left to happen',
  'time-up': 'The time allowed by max_time_s is over',
};

export interface TimelineRow {
  event: string;
  cells: string[];
}

const isRoutine = (event: RunEvent | undefined): boolean => event?.event === 'balise-group' && event.reason === 'none';

function row(moment: Moment, event: string, text: string): TimelineRow {
  return {
    event,
    cells: [
      moment.time_s.toFixed(1),
      moment.position_m.toFixed(1),
      ...(moment.position_km === undefined ? [] : [moment.position_km.toFixed(3)]),
      moment.speed_kmh.toFixed(1),
      moment.mode,
      event,
      text,
    ],
  };
}

function reasonText(event: RunEvent): string {
  const { reason, detail } = event;
  if (isRoutine(event)) return `group ${detail % GROUPS_PER_COUNTRY} read`;
  if (reason === 'none') return '';
  const meaning = explainReason(reason, event.event);
  return meaning === reason ? reason : `${reason}: ${meaning}`;
}

/** What the signal box and the timetable have to say. Their rows go by time between those of the unit. */
function journeyEvents({ stops, routeNotes, events }: RunResult): RunEvent[] {
  const modeAt = (timeS: number): string => events.findLast(({ time_s }) => time_s <= timeS)?.mode ?? '';
  return [
    ...routeNotes.map(({ route, isSet, ...moment }) => ({
      ...moment, event: 'route', detail: 0,
      reason: `${route.join(', ')}: ${isSet ? 'the points are set' : 'waits for points that the train holds'}`,
    })),
    ...stops.map(({ track, position_m, arrival_s: time_s, departure_s: leftS }) => ({
      time_s, position_m, speed_kmh: 0, mode: modeAt(time_s), event: 'stop', detail: 0,
      reason: leftS === undefined ? track : `${track}, for ${(leftS - time_s).toFixed(0)} s`,
    })),
  ];
}

/** Balise groups that were read one after another with nothing else happening make one row. */
export function timeline(result: RunResult): TimelineRow[] {
  const { end, ending } = result;
  const events = [...result.events, ...journeyEvents(result)].sort((a, b) => a.time_s - b.time_s);
  const rows: TimelineRow[] = [];
  let first = 0;
  events.forEach((event, index) => {
    if (isRoutine(event) && isRoutine(events[index + 1])) return;
    const condensed = `${index - first + 1} groups read, the last at ${event.position_m.toFixed(0)} m`;
    rows.push(row(events[first] as RunEvent, event.event, index > first ? condensed : reasonText(event)));
    first = index + 1;
  });
  return [...rows, row(end, 'end', ENDINGS[ending])];
}

export const timelineText = (result: RunResult): string =>
  formatTable(
    timelineHeads(result),
    timeline(result).map(({ cells }) => cells),
  );
