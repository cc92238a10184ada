// The keys that train-protection systems add to the input files. The railway model names none of them.
import type { z } from 'zod';
import type { Layout } from './network-keys.js';

/** What one system adds to each part of a file. */
export interface AddedKeys {
  vehicle?: z.ZodRawShape;
  line?: z.ZodRawShape;
  signal?: z.ZodRawShape;
  trainData?: z.ZodRawShape;
  /** What a scenario's event can make happen. */
  action?: z.ZodRawShape;
  /** Refuses rows of its own line keys that lie off their tracks. The layout itself is sound. */
  checkLine?(line: Layout, context: z.RefinementCtx): void;
}

/**
 * The `AddedKeys` of each system, under its name. A system enters itself here with `declare module`, beside its keys.
 * That gives `Vehicle`, `Line` and `Scenario` their full types without an import from above.
 * @public
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Additions {}

export type SystemName = keyof Additions;

type AllOf<Union> = (Union extends unknown ? (one: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The keys that all systems together add to a part. */
export type Added<Part extends keyof AddedKeys> = AllOf<
  { [Name in SystemName]: Additions[Name] extends Record<Part, infer Keys> ? Keys : never }[SystemName]
>;

export function added<Part extends keyof AddedKeys>(systems: readonly AddedKeys[], part: Part): Added<Part> {
  return Object.assign({}, ...systems.map((keys) => keys[part])) as Added<Part>;
}

/** The schema of a mapping with these keys and no others. */
export type Strict<Keys extends z.ZodRawShape> = z.ZodObject<Keys, z.core.$strict>;
