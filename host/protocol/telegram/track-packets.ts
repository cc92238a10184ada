// The track-to-train packets of ETCS system versions 1 and 2 (SUBSET-026, chapter 7; for version 1, chapter 6).
import {
  counted, flagged, layout, oneAndMore, payload, repeat, unlessZero, when, type Layout, type Part,
} from './layout.js';
import { inVersion, packetType as type, type PacketFamily } from './packet.js';
import { PAYLOADS } from './payloads.js';

export const END_OF_INFORMATION = 255;

const SCALE = 'Q_SCALE/2';
const GROUP = layout(flagged('Q_NEWCOUNTRY', 'NID_C/10'), 'NID_BG/14');
const RBC = 'NID_C/10 NID_RBC/14 NID_RADIO/64 Q_SLEEPSESSION/1';
const RIU = 'Q_RIU/1 NID_C/10 NID_RIU/14 NID_RADIO/64';
const VOLTAGE = layout('M_VOLTAGE/4', unlessZero('M_VOLTAGE', 'NID_CTRACTION/10'));
const STRETCH = 'D_TRACKCOND/15 L_TRACKCOND/15';
const AXLE_STRETCH = 'D_AXLELOAD/15 L_AXLELOAD/15 Q_FRONT/1';
const MODE_STRETCH = 'D_MAMODE/15 M_MAMODE/2 V_MAMODE/7 L_MAMODE/15 L_ACKMAMODE/15';
const COUNTRIES = repeat('countries', 'NID_C/10');

const level = (name: string): Layout => layout(`${name}/3`, when(name, 1, 'NID_NTC/8'));

/** A profile that can instead return to its initial state. */
const resettable = (...entry: Part[]): Layout =>
  layout(SCALE, flagged('Q_TRACKINIT', 'D_TRACKINIT/15'), when('Q_TRACKINIT', 0, oneAndMore('sections', ...entry)));

const speedProfile = (...category: Part[]): Layout => layout(SCALE,
  oneAndMore('sections', 'D_STATIC/15 V_STATIC/7 Q_FRONT/1', repeat('categories', ...category, 'V_DIFF/7')));

const positions = (width: number): Layout =>
  layout(SCALE, oneAndMore('positions', GROUP, `D_POSOFF/15 Q_MPOSITION/1 M_POSITION/${width}`));

const SECTION_TIMER = flagged('Q_SECTIONTIMER', 'T_SECTIONTIMER/10 D_SECTIONTIMERSTOPLOC/15');
const AUTHORITY = layout(
  'V_EMA/7 T_EMA/10', repeat('sections', 'L_SECTION/15', SECTION_TIMER), 'L_ENDSECTION/15', SECTION_TIMER,
  flagged('Q_ENDTIMER', 'T_ENDTIMER/10 D_ENDTIMERSTARTLOC/15'),
  flagged('Q_DANGERPOINT', 'D_DP/15 V_RELEASEDP/7'),
  flagged('Q_OVERLAP', 'D_STARTOL/15 T_OL/10 D_OL/15 V_RELEASEOL/7'),
);

const REACTION_VALUES = `V_NVALLOWOVTRP/7 V_NVSUPOVTRP/7 D_NVOVTRP/15 T_NVOVTRP/8 D_NVPOTRP/15
  M_NVCONTACT/2 T_NVCONTACT/8 M_NVDERUN/1 D_NVSTFF/15 Q_NVDRIVER_ADHES/1`;
const CURVE_PERMISSIONS = 'Q_NVGUIPERM/1 Q_NVSBFBPERM/1 Q_NVINHSMICPERM/1';
const REDUCED_ADHESION = 'A_NVMAXREDADH1/6 A_NVMAXREDADH2/6 A_NVMAXREDADH3/6';
const BRAKE_CORRECTIONS = layout('M_NVAVADH/5 M_NVEBCL/4', flagged('Q_NVKINT',
  oneAndMore('kv_sets', 'Q_NVKVINTSET/2', when('Q_NVKVINTSET', 1, 'A_NVP12/6 A_NVP23/6'),
    oneAndMore('kv_steps', 'V_NVKVINT/7 M_NVKVINT/7', when('Q_NVKVINTSET', 1, 'M_NVKVINT/7'))),
  oneAndMore('kr_steps', 'L_NVKRINT/5 M_NVKRINT/5'), 'M_NVKTINT/5'));

const TEXT_STATE = layout('M_MODETEXTDISPLAY/4', level('M_LEVELTEXTDISPLAY'));
const TEXT_CONDITIONS = layout(SCALE, 'Q_TEXTCLASS/2 Q_TEXTDISPLAY/1 D_TEXTDISPLAY/15', TEXT_STATE,
  'L_TEXTDISPLAY/15 T_TEXTDISPLAY/10', TEXT_STATE, 'Q_TEXTCONFIRM/2');
const TEXT_REPORT = unlessZero('Q_TEXTCONFIRM', 'Q_CONFTEXTDISPLAY/1',
  flagged('Q_TEXTREPORT', 'NID_TEXTMESSAGE/8 NID_C/10 NID_RBC/14'));
const TEXT = counted('L_TEXT/8', 'characters', 'X_TEXT/8');

const SUITABILITY = resettable('D_SUITABILITY/15 Q_SUITABILITY/2', when('Q_SUITABILITY', 0, 'M_LINEGAUGE/8'),
  when('Q_SUITABILITY', 1, 'M_AXLELOADCAT/7'), when('Q_SUITABILITY', 2, VOLTAGE));

const BOTH_VERSIONS = [
  type(2, 'system version order', 'M_VERSION/7'),
  type(5, 'linking', SCALE, oneAndMore('links', 'D_LINK/15', GROUP, 'Q_LINKORIENTATION/1 Q_LINKREACTION/2 Q_LOCACC/6')),
  type(6, 'virtual balise cover order', 'Q_VBCO/1 NID_VBCMK/6 NID_C/10', when('Q_VBCO', 1, 'T_VBC/8')),
  type(12, 'level 1 movement authority', SCALE, 'V_MAIN/7', AUTHORITY),
  type(15, 'level 2/3 movement authority', SCALE, AUTHORITY),
  type(16, 'repositioning', SCALE, 'L_SECTION/15'),
  type(21, 'gradient profile', SCALE, oneAndMore('sections', 'D_GRADIENT/15 Q_GDIR/1 G_A/8')),
  type(41, 'level transition order', SCALE, 'D_LEVELTR/15',
    oneAndMore('levels', level('M_LEVELTR'), 'L_ACKLEVELTR/15')),
  type(42, 'session management', 'Q_RBC/1', RBC),
  type(45, 'radio network registration', 'NID_MN/24'),
  type(46, 'conditional level transition', oneAndMore('levels', level('M_LEVELTR'))),
  type(49, 'balises for a shunting area', repeat('groups', GROUP)),
  type(57, 'authority request parameters', 'T_MAR/8 T_TIMEOUTRQST/10 T_CYCRQST/8'),
  type(58, 'position report parameters', SCALE, 'T_CYCLOC/8 D_CYCLOC/15 M_LOC/3',
    repeat('locations', 'D_LOC/15 Q_LGTLOC/1')),
  type(63, 'balises in a staff-responsible authority', repeat('groups', GROUP)),
  type(65, 'temporary speed restriction', SCALE, 'NID_TSR/8 D_TSR/15 L_TSR/15 Q_FRONT/1 V_TSR/7'),
  type(66, 'revocation of a temporary speed restriction', 'NID_TSR/8'),
  type(67, 'big metal masses', SCALE, oneAndMore('sections', STRETCH)),
  type(68, 'track condition', resettable(STRETCH, 'M_TRACKCOND/4')),
  type(71, 'adhesion factor', SCALE, 'D_ADHESION/15 L_ADHESION/15 M_ADHESION/1'),
  type(90, 'track ahead free up to level 2/3', GROUP),
  type(131, 'RBC transition order', SCALE, 'D_RBCTR/15', RBC),
  type(132, 'danger for shunting', 'Q_ASPECT/1'),
  type(133, 'radio infill area', SCALE, RIU, 'D_INFILL/15 NID_C/10 NID_BG/14'),
  type(134, 'end-of-loop marker', SCALE, 'NID_LOOP/14 D_LOOP/15 L_LOOP/15 Q_LOOPDIR/1 Q_SSCODE/4'),
  type(135, 'stop shunting on desk opening'),
  type(136, 'infill location reference', GROUP),
  type(137, 'stop if in staff responsible', 'Q_SRSTOP/1'),
  type(138, 'reversing area', SCALE, 'D_STARTREVERSE/15 L_REVERSEAREA/15'),
  type(139, 'reversing supervision', SCALE, 'D_REVERSE/15 V_REVERSE/7'),
  type(140, 'train running number', 'NID_OPERATIONAL/32'),
  type(141, 'default gradient for temporary restrictions', 'Q_GDIR/1 G_TSR/8'),
  type(145, 'no reaction to an inconsistent group'),
  type(254, 'default information'),
  { ...type(END_OF_INFORMATION, 'end of information'), isBare: true },
];

const VERSION_1 = inVersion(1,
  type(3, 'national values', SCALE, 'D_VALIDNV/15', COUNTRIES,
    'V_NVSHUNT/7 V_NVSTFF/7 V_NVONSIGHT/7 V_NVUNFIT/7 V_NVREL/7 D_NVROLL/15 Q_NVSRBKTRG/1 Q_NVEMRRLS/1',
    REACTION_VALUES),
  type(27, 'static speed profile', speedProfile('NC_DIFF/4')),
  type(39, 'change of traction system', SCALE, 'D_TRACTION/15 M_TRACTION/8'),
  type(44, 'data for another application', 'NID_XUSER/9', payload('NID_XUSER', PAYLOADS)),
  type(51, 'axle load speed profile', SCALE, 'Q_TRACKINIT/1',
    oneAndMore('sections', AXLE_STRETCH, repeat('categories', 'M_AXLELOAD/7 V_AXLELOAD/7'))),
  type(70, 'route suitability', resettable('D_SUITABILITY/15 Q_SUITABILITY/2',
    when('Q_SUITABILITY', 1, 'M_AXLELOAD/7'), when('Q_SUITABILITY', 2, 'M_TRACTION/8'))),
  type(72, 'plain text', TEXT_CONDITIONS, TEXT),
  type(79, 'geographical position', positions(20)),
  type(80, 'mode profile', SCALE, oneAndMore('sections', MODE_STRETCH)),
  type(200, 'virtual balise cover marker', 'NID_VBCMK/6'),
  type(203, 'national values for braking curves', CURVE_PERMISSIONS, REDUCED_ADHESION, BRAKE_CORRECTIONS),
  type(206, 'track condition', resettable(STRETCH, 'M_TRACKCONDBC/4')),
  type(207, 'route suitability', SUITABILITY),
  type(239, 'change of traction system', SCALE, 'D_TRACTION/15', VOLTAGE),
);

const VERSION_2 = inVersion(2,
  { ...type(0, 'virtual balise cover marker', 'NID_VBCMK/6'), isBare: true },
  type(3, 'national values', SCALE, 'D_VALIDNV/15 NID_C/10', COUNTRIES,
    'V_NVSHUNT/7 V_NVSTFF/7 V_NVONSIGHT/7 V_NVLIMSUPERV/7 V_NVUNFIT/7 V_NVREL/7 D_NVROLL/15',
    'Q_NVSBTSMPERM/1 Q_NVEMRRLS/1', CURVE_PERMISSIONS, REACTION_VALUES, REDUCED_ADHESION, 'Q_NVLOCACC/6',
    BRAKE_CORRECTIONS),
  type(13, 'staff-responsible distance from a loop', SCALE, GROUP, oneAndMore('groups', GROUP, 'D_SR/15')),
  type(27, 'static speed profile',
    speedProfile('Q_DIFF/2', when('Q_DIFF', 0, 'NC_CDDIFF/4'), when('Q_DIFF', [1, 2], 'NC_DIFF/4'))),
  type(39, 'change of traction system', SCALE, 'D_TRACTION/15', VOLTAGE),
  type(40, 'change of allowed current', SCALE, 'D_CURRENT/15 M_CURRENT/10'),
  type(44, 'data for another application', 'NID_XUSER/9', when('NID_XUSER', 102, 'NID_NTC/8'),
    payload('NID_XUSER', PAYLOADS)),
  type(51, 'axle load speed profile', resettable(AXLE_STRETCH, repeat('categories', 'M_AXLELOADCAT/7 V_AXLELOAD/7'))),
  type(52, 'permitted braking distance', resettable('D_PBD/15 Q_GDIR/1 G_PBDSR/8 Q_PBDSR/1 D_PBDSR/15 L_PBDSR/15')),
  type(64, 'no revocable restrictions from balises'),
  type(69, 'station platforms', resettable(STRETCH, 'M_PLATFORM/4 Q_PLATFORM/2')),
  type(70, 'route suitability', SUITABILITY),
  type(72, 'plain text', TEXT_CONDITIONS, TEXT_REPORT, TEXT),
  type(76, 'fixed text', TEXT_CONDITIONS, TEXT_REPORT, 'Q_TEXT/8'),
  type(79, 'geographical position', positions(24)),
  type(80, 'mode profile', SCALE, oneAndMore('sections', MODE_STRETCH, 'Q_MAMODE/1')),
  type(88, 'level crossing', SCALE, 'NID_LX/8 D_LX/15 L_LX/15',
    flagged('Q_LXSTATUS', 'V_LX/7', flagged('Q_STOPLX', 'L_STOPLX/15'))),
  type(143, 'session with a neighbouring infill unit', RIU),
  type(180, 'display of the lowest supervised speed', flagged('Q_LSSMA', 'T_LSSMA/8')),
  type(181, 'limited supervision marker'),
);

export const TRACK_TO_TRAIN: PacketFamily = {
  head: layout('NID_PACKET/8 Q_DIR/2'),
  types: [...BOTH_VERSIONS, ...VERSION_1, ...VERSION_2],
};
