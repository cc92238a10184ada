// The messages of the display interface (ZBMS 17.10.1): one JSON object a line. docs/cab.md describes them.
import { z } from 'zod';
import type { SystemName } from '../../../railway/additions.js';

export const PROTOCOL_VERSION = 1;
export const MAX_LINE_BYTES = 1024;
export const MAX_LINES_PER_S = 200;
/** A display that says nothing for this long has its keys let go, or its connection closed if it has not said hello. */
export const SILENCE_MS = 3000;
export const REPEAT_STATE_MS = 1000;

const cabName = z.enum(['a', 'b']);
export type CabName = z.infer<typeof cabName>;

export const request = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('hello'), version: z.number(), cab: cabName, replace: z.boolean().optional() }),
  z.strictObject({ type: z.literal('keys'), held: z.array(z.string()).max(16) }),
  z.strictObject({ type: z.literal('request'), action: z.string(), value: z.number().optional() }),
  z.looseObject({ type: z.literal('train-data') }),
]);
export type Request = z.infer<typeof request>;

interface Welcome { type: 'welcome'; version: number; system: SystemName; cab: CabName; keys: readonly string[] }

export interface RadioState {
  lamps: string[];
  registration: string;
  own_number: string;
  call: string;
  other_number: string;
  priority: number;
  area: number;
  order: string;
  limit_kmh: number | null;
  entry: string;
}

/** A system adds its own fields with `declare module`. */
export interface DisplayState {
  type: 'state';
  /** This display's cab is the occupied one, so its keys count. */
  active: boolean;
  mode: string;
  text: string;
  lamps: string[];
  sounds: string[];
  radio?: RadioState;
}

export type ErrorCode =
  | 'malformed' | 'unknown-key' | 'not-active' | 'busy'
  | 'no-hello' | 'version' | 'cab-taken' | 'replaced' | 'too-long' | 'flood';
interface Refusal { type: 'error'; code: ErrorCode; message: string }

export type Reply = Welcome | DisplayState | Refusal;
