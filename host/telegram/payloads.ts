// The payloads of packet 44 that have a known layout, by NID_XUSER.
import { ZBMS_PAYLOAD, ZBMS_USER } from '../systems/zbms/packet44.js';
import type { Layout } from './layout.js';

export const PAYLOADS: Readonly<Record<number, Layout>> = {
  [ZBMS_USER]: ZBMS_PAYLOAD,
};
