// This project's open layout of packet 44 with NID_XUSER = 3. docs/packet-44.md explains each variable.
import { counted, flagged, layout, unlessZero, when } from '../../../protocol/telegram/layout.js';
import { openPayload } from '../../../protocol/telegram/open-payload.js';

export const ZBMS_USER = 3;
export const TAGS = { version1: 0xb51, version2: 0xb52 };
export const PAYLOAD_TYPES = { basic: 1, odometry: 2, infill: 3, loop: 4, repositioning: 5 } as const;
const { basic, infill, loop, repositioning } = PAYLOAD_TYPES;

const orders = layout(
  'M_AREA/2 M_REGIME/2 Q_STOPSHUNTING/1 Q_TSRWARNING/1',
  flagged('Q_SPEEDCHECK', 'V_CHECK/9'),
  flagged('Q_LOOPEND', 'NID_LOOPEND/14'),
  counted('N_SWITCH/3', 'switches', 'D_SWITCH/12 M_SWITCH/2'),
  counted('N_BOUNDARY/2', 'boundaries', 'D_BOUNDARY/15 Q_RACK/1', when('Q_RACK', 0, 'M_LINEVOLTAGE/4')),
);

const authority = layout(
  'L_AUTHORITY/15 Q_SIGNAL/1',
  when('Q_SIGNAL', 0, 'V_TARGET/9'),
  when('Q_SIGNAL', 1,
    'L_OVERLAP/9 V_APPROACH/7 M_RELEASE/2', unlessZero('M_RELEASE', 'L_RELEASE/11'),
    when('M_RELEASE', 1, 'V_RELEASE/7')),
  'D_SPEEDSBEHIND/12',
  counted('N_SPEED/4', 'speeds', 'L_SPEED/13 Q_FRONT/1 Q_CATEGORIES/1 V_SPEED/9',
    when('Q_CATEGORIES', 1, 'V_SPEED2/9 V_SPEED3/9 V_SPEED4/9')),
  counted('N_RACK/3', 'racks', 'D_RACK/s16 L_RACK/15 V_RACK1/7 V_RACK2/7 V_RACK3/7'),
  counted('N_CROSSING/2', 'crossings', 'D_CROSSING/15 L_CROSSING/8 V_CROSSING/7'),
);

const gradients = layout(
  'D_GRADIENTSBEHIND/12 Q_COARSE/1',
  counted('N_GRADIENT/5', 'gradients', 'L_GRADIENT/11 G_GRADIENT/s10'),
);

const link = layout(
  'D_LINK/15', flagged('Q_NEWCOUNTRY', 'NID_C/10'), 'NID_BG/14 Q_LINKORIENTATION/1 Q_LINKREACTION/1 Q_LINKLOCACC/6',
);

const additions = layout(
  'M_SIGNALKIND/2 Q_RACKFALLSBOTHWAYS/1', flagged('Q_AUXILIARY', 'D_AUXILIARY/15 L_AUXILIARY/15 V_AUXILIARY/7'),
);

export const ZBMS_PAYLOAD = openPayload(
  [TAGS.version1, TAGS.version2],
  'M_TYPE/3 Q_LOCACC/6',
  when('M_TYPE', [basic, infill], 'M_ASPECT/2'),
  when('M_TYPE', basic, flagged('Q_ORDERS', orders)),
  when('M_TYPE', [basic, infill, repositioning], flagged('Q_AUTHORITY', authority), flagged('Q_GRADIENTS', gradients)),
  when(
    'M_TYPE',
    [basic, loop, repositioning],
    counted('N_LOOP/2', 'loops', 'NID_LOOP/14 Q_LOOPDIR/1 D_LOOPSIGNAL/s16 L_LOOP/11'),
  ),
  flagged('Q_LINKING', link),
  when('M_TAG', TAGS.version2, additions),
);
