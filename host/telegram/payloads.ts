// The payloads of packet 44 that have a known layout, by NID_XUSER.
import type { Layout } from './layout.js';

export const PAYLOADS: Readonly<Record<number, Layout>> = {
};
