// The payloads of packet 44 that have a known layout, by NID_XUSER.
import { ITALY_PAYLOAD, ITALY_USER } from '../systems/italy/payload.js';
import { ZBMS_PAYLOAD, ZBMS_USER } from '../systems/zbms/packet44.js';
import type { Layout } from './layout.js';

export const PAYLOADS: Readonly<Record<number, Layout>> = {
  [ZBMS_USER]: ZBMS_PAYLOAD,
  [ITALY_USER]: ITALY_PAYLOAD,
};
