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
  /** No trial and no calculation lets this train pass the danger point. */
  safe: boolean;
  /** Of a driver who overlooks the signal at line speed; null if something else stopped the train first. */
  stops_at_m: number | null;
  margin_m: number | null;
  approach_kmh: number;
  approach_margin_m: number | null;
  /** Even if the signal's balise group is missing. */
  highest_approach_kmh: number;
  /** Only for a signal with a manual release. */
  release_kmh: number | null;
  release_margin_m: number | null;
  highest_release_kmh: number;
}

export interface LineCheck {
  /** Without this, no train can be run over the line, and the findings are incomplete. */
  doTelegramsFit: boolean;
  findings: Finding[];
  signals: SignalResult[];
  /** The planned equipment, for the chart. */
  landmarks: Landmark[];
  /** Each balise and loop with every telegram that it sends, below a row of headings. */
  balisePlan(): (string | number)[][];
}
