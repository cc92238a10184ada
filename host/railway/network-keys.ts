// The keys of a line file for further tracks and for stations. docs/stations.md explains them.
import { z } from 'zod';
import { direction, hasLength, integer, number, positionM, text, type Direction } from './fields.js';
import { gradients, limitKmh, rackSections, speedLimits } from './profile-keys.js';

/** The name of the track that every line has. */
export const MAIN = 'main';
export const DEFAULT_POINTS_KMH = 40;
export const DEFAULT_CLEARANCE_M = 30;
/** From a signal to its danger point, where nothing says otherwise. */
export const DEFAULT_OVERLAP_M = 40;
export const MOST_STATIONS = 2000;
export const MOST_TRACKS = 2000;

export const onTrack = text.optional().describe(`The track that it is on; left out: \`${MAIN}\``);

const pointsKeys = {
  points_kmh: limitKmh.optional().describe(`Over the diverging leg of its points; left out: ${DEFAULT_POINTS_KMH}`),
  clearance_m: number(1, 500).optional()
    .describe(`From the toe of its points to their clearance mark; left out: ${DEFAULT_CLEARANCE_M}`),
};

const INHERITED = 'Left out: those of the track that it leaves or joins';

export const track = z.strictObject({
  name: text.describe('Unique on the line; signals and routes use it'),
  from_m: positionM,
  to_m: positionM,
  leaves: text.optional().describe('The track that it leaves by points at `from_m`; left out: a buffer stop is there'),
  joins: text.optional().describe('The track that it joins by points at `to_m`; left out: a buffer stop is there'),
  open: z.boolean().optional().describe('An end without points has no buffer stop: the track goes on beyond the file'),
  ...pointsKeys,
  gradients: gradients.optional().describe(INHERITED),
  speed_limits: speedLimits.optional().describe(INHERITED),
  rack_sections: rackSections.optional().describe(INHERITED),
}).superRefine(hasLength);
export type TrackEntry = z.infer<typeof track>;

export const stationKeys = {
  name: text.describe('Unique on the line; its tracks and signals are named after it'),
  from_m: positionM.describe('Its first points or buffer stops, or where the platform of a halt begins'),
  to_m: positionM.describe('Its last points or buffer stops, or where the platform of a halt ends'),
  tracks: integer(1, 9).optional().describe('2 makes a passing loop with its signals; left out: 1, a halt without any'),
  terminus: direction.optional().describe('Trains running in this direction meet a buffer stop on each track'),
  platform: z.strictObject({ from_m: positionM, to_m: positionM }).superRefine(hasLength).optional()
    .describe('Beside each track; left out: between the exit signals'),
  track: onTrack,
  ...pointsKeys,
  overlap_m: number(0, 1000).optional()
    .describe(`From each exit signal to the clearance mark; left out: ${DEFAULT_OVERLAP_M}`),
  entry_m: number(1, 2000).optional().describe('From each entry signal to the first points; left out: 100'),
};
export type StationEntry = z.infer<z.ZodObject<typeof stationKeys>>;

/** What the network needs to know of a signal or a buffer stop. */
export interface SignalEntry {
  name: string;
  at_m: number;
  direction: Direction;
  track?: string | undefined;
  buffer_stop?: boolean | undefined;
  danger_point_m?: number | undefined;
}

/** The parts of a line that make its network. `Line` is made from these keys, so it cannot be named here. */
export interface Layout {
  length_m: number;
  signals: SignalEntry[];
  tracks?: TrackEntry[] | undefined;
  stations?: StationEntry[] | undefined;
}
