// What becomes of the stored track data when the position counts from a group that is only roughly placed against the
// one before (SUBSET-026 3.6.4): everything begins earlier and ends later.
import { restrictions } from '../../../supervision/restrictions';
import { zones } from '../train/zones';
import { authority } from './authority';
import { earlyData } from './early-data';

export function widenTrackData(earlierMm: i64, laterMm: i64): void {
  restrictions.widen(earlierMm, laterMm);
  zones.widen(earlierMm, laterMm);
  earlyData.widen(earlierMm, laterMm);
  authority.bringForward(earlierMm);
}
