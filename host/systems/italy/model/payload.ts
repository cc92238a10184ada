// This project's open layout of an information point's packets. docs/italy.md explains each variable.
import { counted, when } from '../../../protocol/telegram/layout.js';
import { openPayload } from '../../../protocol/telegram/open-payload.js';

export const ITALY_USER = 511;
/** Version 2 adds one kind of limit: the place at which a banking engine drops off. */
export const TAGS = { version1: 0x17a, version2: 0x17b };
export const PARTS = { point: 0, slopes: 1, limits: 2 } as const;

export const ITALY_PAYLOAD = openPayload([TAGS.version1, TAGS.version2],
  'M_PART/2',
  when('M_PART', PARTS.point,
    'M_SIGNAL/4 M_FLAGS/4 M_STOP/2 D_STOP/15 D_OVERLAP/10',
    counted('N_POINT/2', 'points', 'D_POINT/15 NID_BG/14 M_SIGNAL/4')),
  when('M_PART', PARTS.slopes, 'D_BEHIND/13', counted('N_SLOPE/5', 'slopes', 'L_SLOPE/15 G_SLOPE/s10 Q_RACK/1')),
  when('M_PART', PARTS.limits, counted('N_LIMIT/5', 'limits',
    'M_LIMIT/3 Q_FRONT/1 D_LIMIT/s16 L_LIMIT/16 Q_RANKS/1 V_LIMIT/10',
    when('Q_RANKS', 1, 'V_RANKB/10 V_RANKC/10 V_RANKP/10'))),
);
