// The duties of ETCS.
import { EtcsDisplay, EtcsFlag, Level } from '../../host/generated/etcs.js';
import { Mode, Output, OutputMessage } from '../../host/generated/frames.js';
import { BRAKES_RELEASED } from '../campaign/support.js';
import { careless, editing, holding, runOf, tryDuties, unbraked } from './other-systems.js';

const etcs = runOf('etcs');
const STANDING = { driver: 'stops' };
const changing = (after) => () => ({ after });
const showing = (edit) => editing(OutputMessage.EtcsDisplay, (payload) => edit(EtcsDisplay.over(payload)));
/** It stays in FS, unbraked, where the real unit is in one of these modes. */
const staysInFs = (...modes) => changing((output) => {
  if (modes.includes(output.mode)) output.mode = Mode.FS;
  if (output.mode === Mode.FS) output.outputs |= BRAKES_RELEASED;
});
const neverTrips = staysInFs(Mode.TR, Mode.PT);
const inFs = careless(Mode.FS);

const signal = (aspect, etcs = {}) => ({ signals: [{ name: 'A', at_m: 300, danger_point_m: 400, aspect, etcs }] });
const sending = (packet, kmh = 40, line = {}, more = {}) => etcs({
  ...line, etcs: { balises: [{ at_m: 200, packets: [{ Q_DIR: 1, Q_SCALE: 1, ...packet }] }] },
}, holding(kmh), [], { max_time_s: 60, ...more });
const crossing = (Q_LXSTATUS, keys) => sending({ NID_PACKET: 88, NID_LX: 1, D_LX: 300, L_LX: 20, Q_LXSTATUS, ...keys });
const axleLoad = (M_AXLELOADCAT) =>
  sending({ NID_PACKET: 70, Q_TRACKINIT: 0, D_SUITABILITY: 300, Q_SUITABILITY: 1, M_AXLELOADCAT });
const brakingWithin = (D_PBD) => sending({
  NID_PACKET: 52, Q_TRACKINIT: 0, D_PBD, Q_GDIR: 1, G_PBDSR: 0, Q_PBDSR: 1, D_PBDSR: 200, L_PBDSR: 200,
});
const adhesion = (M_ADHESION) => sending({ NID_PACKET: 71, D_ADHESION: 0, L_ADHESION: 2000, M_ADHESION }, 70, {
  signals: [{ name: 'A', at_m: 1200, danger_point_m: 1220, aspect: 'stop' }],
}, { max_time_s: 62 });
const temporary = (V_TSR) => sending({ NID_PACKET: 65, NID_TSR: 77, D_TSR: 200, L_TSR: 100, Q_FRONT: 0, V_TSR });
const heavy = (from_t) =>
  etcs({ etcs: { axle_load_limits: [{ from_m: 400, to_m: 600, from_t, kmh: 20 }] } }, holding(40));

/** One group for each list of packets, 15 m apart. */
const groups = (...lists) => etcs({
  etcs: {
    balises: lists.map((packets, index) =>
      ({ at_m: 200 + 15 * index, packets: packets.map((packet) => ({ Q_DIR: 1, ...packet })) })),
  },
}, holding(25), [], { max_time_s: 45 });
const IDLE_GROUP = [{ NID_PACKET: 66, NID_TSR: 1 }];
const SECTION = [{ NID_PACKET: 16, Q_SCALE: 1, L_SECTION: 500 }];
const UNKNOWN_LINK = [{
  NID_PACKET: 5, Q_SCALE: 1, D_LINK: 50, Q_NEWCOUNTRY: 0, NID_BG: 16_383, Q_LINKORIENTATION: 1, Q_LINKREACTION: 2,
  Q_LOCACC: 12,
}];
const authority = (V_EMA, L_ENDSECTION) => ({
  NID_PACKET: 12, Q_SCALE: 1, V_MAIN: 20, V_EMA, T_EMA: 1023, L_ENDSECTION, Q_SECTIONTIMER: 0, Q_ENDTIMER: 0,
  Q_DANGERPOINT: 0, Q_OVERLAP: 0,
});
const SHUNTING_AREA = [authority(0, 500), {
  NID_PACKET: 80, Q_SCALE: 1, D_MAMODE: 0, M_MAMODE: 1, V_MAMODE: 8, L_MAMODE: 400, L_ACKMAMODE: 0, Q_MAMODE: 0,
}];
const staysInSh = changing((output) => void (output.mode === Mode.TR && (output.mode = Mode.SH)));
const covering = (length) =>
  groups(Array.from({ length }, (_, NID_VBCMK) => ({ NID_PACKET: 6, Q_VBCO: 1, NID_VBCMK, NID_C: 453, T_VBC: 1 })));

const missing = (reaction) =>
  etcs({ linking: { reaction } }, holding(40), [{ at_m: 200, fault: 'next-balise-group-missing' }], { max_time_s: 70 });
const firstGroup = (fault) => etcs({}, holding(20), [
  { at_s: 0, fault: 'next-balise-group-missing' }, { at_m: 140, fault },
]);
const inLevel2 = (events, values = {}, line = {}, more = {}) =>
  etcs({ ...line, etcs: { level: 2, national_values: values } }, holding(30), events, more);
const silentFor = (for_s) => inLevel2([{ at_s: 25, etcs: { radio: 'silent', for_s } }], {
  contact_s: 20, contact_reaction: 'service-brake',
});
const timed = (section_timeout_s) => etcs({
  etcs: { level: 2 }, signals: [{ name: 'A', at_m: 1000, aspect: 'stop', etcs: { section_timeout_s } }],
}, holding(30), [{ at_s: 20, etcs: { radio: 'silent' } }]);
const reopened = (values, kmh, more) => etcs({ etcs: { national_values: values } }, holding(20), [
  { at_m: 140, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 2, cab: 'a' },
  { after_s: 3, ...holding(kmh) },
], { max_time_s: 50, ...more });

const toLevel0 = (...omits) => etcs({ etcs: { level_changes: [{ at_m: 500, level: 0 }] } }, holding(35, ...omits));
const onSight = (...omits) =>
  etcs({ etcs: { mode_areas: [{ from_m: 300, to_m: 600, mode: 'OS', kmh: 40 }] } }, holding(30, ...omits));
const text = (...omits) => etcs({
  etcs: { texts: [{ at_m: 200, text: 'Look', for_s: 5, confirm: 'or-emergency-brake' }] },
}, holding(30, ...omits));
const overriding = (max_time_s) =>
  etcs({}, STANDING, [{ at_s: 10, press: 'release' }, { at_s: 80, note: 'end' }], { max_time_s });
function keepsOverride() {
  let isActive = 0;
  return showing((display) => (display.flags |= isActive |= display.flags & EtcsFlag.Override))();
}

const backwards = (hold_kmh) => ({ driver: { hold_kmh, reverse: true, omits: ['start-up'] } });
const reversing = (seconds) =>
  etcs({}, STANDING, [{ at_s: 10, ...backwards(1.8) }, { after_s: seconds, ...STANDING }], { max_time_s: 25 });
const rolling = (seconds) => etcs({ gradients: [{ from_m: 0, permille: -20 }] }, { driver: 'absent' }, [
  { at_s: 4, lever: 0 }, { after_s: seconds, lever: -1 },
], { max_time_s: 20 });
const afterTrip = (driver, values = {}) => inLevel2([
  { at_s: 20, etcs: { rbc: 'emergency-stop' }, ...STANDING }, { at_s: 35, ...driver },
], values, {}, { max_time_s: 60 });
const stoppedAt = (stop_at_m) => inLevel2([{ at_s: 20, etcs: { stop_at_m } }]);
const nonLeading = (non_leading) => etcs({}, STANDING, [
  { at_s: 5, non_leading: true }, { at_s: 10, lever: 0.5 }, { at_s: 16, non_leading, lever: 0 },
], { max_time_s: 20 });
const fromTrain = (from_train, ...events) => etcs({}, holding(30), [{ at_s: 25, etcs: { from_train } }, ...events], {
  vehicle: { etcs: { train_interface: true } }, max_time_s: 45,
});
const noEmergencyBrake = changing((output) => output.mode === Mode.FS && (output.outputs |= Output.EmergencyReleased));
const shunting = (...press) => etcs({}, holding(20), [{ at_s: 20, press }], { max_time_s: 25 });
/** It takes the shunting key at any speed. */
const shuntsAtWill = () => ({ after: (output, input) => input.keys(0) === 8 && (output.mode = Mode.SH) });

tryDuties([
  ['trip', etcs(signal('stop'), holding(15)), etcs(signal('proceed'), holding(15)), neverTrips],
  ['trip-brake', afterTrip(STANDING), inLevel2([]), careless(Mode.TR)],
  ['linking', missing('emergency-brake'), missing('none'), neverTrips],
  ['faulty-group', firstGroup('next-balise-missing'), firstGroup('service-brake-fails'), careless(Mode.SR)],
  ['end-of-authority', timed(15), timed(200), neverTrips],
  ['emergency-stop', afterTrip(STANDING), inLevel2([]), neverTrips],
  ['emergency-stop', stoppedAt(400), stoppedAt(1500), inFs],
  ['shunting-list', groups([...SHUNTING_AREA, { NID_PACKET: 49, groups: [] }], IDLE_GROUP),
    groups(SHUNTING_AREA, IDLE_GROUP), staysInSh],
  ['repositioning', groups(UNKNOWN_LINK, SECTION, SECTION), groups(UNKNOWN_LINK, SECTION, IDLE_GROUP), inFs],
  ['cover-limit', covering(11), covering(10), inFs],
  ['radio-contact', silentFor(40), silentFor(8)],
  ['staff-distance', reopened({ staff_responsible_m: 40 }, 20),
    reopened({ staff_responsible_m: 900 }, 20), careless(Mode.SR)],
  ['mode-speed', reopened({ staff_responsible_kmh: 15 }, 25),
    reopened({ staff_responsible_kmh: 25 }, 25), careless(Mode.SR)],
  ['speed-profile', heavy(16), heavy(25), inFs],
  ['temporary-restriction', temporary(4), temporary(8), inFs],
  ['level-crossing', crossing(1, { V_LX: 8, Q_STOPLX: 1, L_STOPLX: 50 }), crossing(1, { V_LX: 8, Q_STOPLX: 0 }), inFs],
  ['level-crossing', crossing(1, { V_LX: 2, Q_STOPLX: 0 }), crossing(0), inFs],
  ['route-suitability', axleLoad(1), axleLoad(3), inFs],
  ['braking-distance', brakingWithin(50), brakingWithin(300), inFs],
  ['reduced-adhesion', adhesion(0), adhesion(1), inFs],
  ['level-change', toLevel0('acknowledge'), toLevel0()],
  ['level-change', toLevel0(), etcs({}, holding(35)), showing((display) => (display.level = Level.L1))],
  ['mode-area', onSight(), etcs({}, holding(30)), staysInFs(Mode.OS)],
  ['text-acknowledged', text('acknowledge'), text()],
  ['mode-change', shunting('shunting'), shunting('acknowledge'), shuntsAtWill],
  ['override', overriding(80), overriding(68), keepsOverride],
  ['roll-back', reversing(8), reversing(3)],
  ['roll-forward', afterTrip(holding(5, 'start-up')), afterTrip(backwards(5)), careless(Mode.PT)],
  ['stand-by', rolling(8), rolling(3)],
  ['setting-back', afterTrip(backwards(10), { post_trip_m: 20 }), afterTrip(backwards(10)), careless(Mode.PT)],
  ['service-brake-failed', fromTrain({ length_m: 80 }, { at_s: 0, fault: 'service-brake-fails' }),
    fromTrain({ length_m: 80 }), noEmergencyBrake],
  ['non-leading', nonLeading(false), nonLeading(true)],
  ['train-data-changed', fromTrain({ length_m: 80 }), fromTrain({}), unbraked()],
], ['level-crossing', 'route-suitability', 'braking-distance', 'reduced-adhesion']);
