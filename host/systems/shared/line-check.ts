// What a system has to say to `zbms check`.
import type { Direction } from '../../railway/fields.js';
import type { Landmark } from '../../simulator/system.js';
import type { Finding } from './finding.js';

/** The names are those of `zbms check --json`. A margin is the distance left to the danger point. */
export interface SignalResult {
  signal: string;
  direction: Direction;
  at_m: number;
  /** In results, on a line that is tied to the railway's kilometres; the other positions then have theirs too. */
  at_km?: number;
  danger_point_m: number;
  train: string;
  /** No trial and no calculation gives an unsafe finding for this train. */
  safe: boolean;
  /** Of a driver who overlooks the signal at line speed; null if something else stopped the train first. */
  stops_at_m: number | null;
  margin_m: number | null;
  /** Of a driver who is as fast as the unit allows: the speed at which he is braked, and his margin. */
  fastest_kmh: number | null;
  fastest_margin_m: number | null;
  /** Of a train that sets off without line data, from the worst place; null where no track before it gives any. */
  departure_margin_m: number | null;
  /** These three are null for a system without approach speeds. */
  approach_kmh: number | null;
  approach_margin_m: number | null;
  /** Even if the signal's balise group is missing. */
  highest_approach_kmh: number | null;
  /** With ZBMS, only for a signal with a manual release. */
  release_kmh: number | null;
  release_margin_m: number | null;
  highest_release_kmh: number;
}

export const MARGINS =
  ['margin_m', 'fastest_margin_m', 'departure_margin_m', 'approach_margin_m', 'release_margin_m'] as const;

export interface PlacedLandmark extends Landmark { track: string }

export interface LineCheck {
  /** Without this, no train can be run over the line, and the findings are incomplete. */
  doTelegramsFit: boolean;
  findings: Finding[];
  signals: SignalResult[];
  /** The planned equipment, for the track plan. */
  landmarks: PlacedLandmark[];
  /** Each balise and loop with every telegram that it sends, below a row of headings. */
  balisePlan?(): (string | number)[][];
}
