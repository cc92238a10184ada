// Groups of the line file that bear the marker of a virtual balise cover (SUBSET-026 3.15.9).
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Line } from '../../../railway/line.js';

export const isMarker = ({ NID_PACKET }: Fields): boolean => NID_PACKET === 0 || NID_PACKET === 200;

/** Some group of the line sets the cover that these packets are marked with. Such a group is not announced. */
export function isCovered(packets: readonly Fields[] | undefined, { etcs, country }: Line): boolean {
  const marker = packets?.find(isMarker)?.NID_VBCMK;
  return marker !== undefined && etcs.balises.some((group) => group.packets.some(
    ({ NID_PACKET, Q_VBCO, NID_VBCMK, NID_C }) =>
      NID_PACKET === 6 && Q_VBCO === 1 && NID_VBCMK === marker && NID_C === country));
}
