// The payloads of packet 44 whose layouts are known. Each belongs to a system, and systems/index.ts hands them all in,
// since any balise may carry the data of another system.
import type { Layout } from './layout.js';

/** By NID_XUSER, the number of the application that the payload is for. */
export type Payloads = Readonly<Record<number, Layout>>;

const known: Record<number, Layout> = {};

export const PAYLOADS: Payloads = known;

export function addPayloads(payloads: Payloads): void {
  for (const [user, layout] of Object.entries(payloads)) {
    if ((known[Number(user)] ??= layout) !== layout) throw new Error(`two systems claim NID_XUSER ${user}`);
  }
}
