// The duties of SCMT and SSC.
import { Key, Lamp, Mode, Output } from '../../host/generated/frames.js';
import { careless, holding, runOf, tryDuties, unbraked } from './other-systems.js';

const [scmt, ssc] = [runOf('scmt'), runOf('ssc')];
const WAITING = { driver: { style: 'stops', omits: ['release'] } };
const CODED = { italy: { coded: [{ from_m: 0, to_m: 3000 }] } };
const signal = (at_m, aspect = 'stop', keys = {}) =>
  ({ signals: [{ name: 'A', at_m, danger_point_m: at_m + 150, aspect, ...keys }] });
const changing = (after) => () => ({ after });
/** It takes itself to be beyond the equipped line wherever the real unit is in one of these modes. */
const unfittedIn = (...modes) => changing((output) => {
  if (!modes.includes(output.mode)) return;
  output.mode = Mode.UN;
  if (output.speedMmS > 8000) output.outputs |= Output.EmergencyReleased | Output.TractionAllowed;
});
const inMotion = unbraked(({ speedMmS }) => speedMmS > 0);

const fromStart = (kmh) => scmt({ italy: { point_spacing_m: 2000 } }, holding(kmh), [], { max_time_s: 25 });
const losing = (run, fault) => run({}, holding(25), [{ at_m: 300, fault }], { max_time_s: 140 });
/** The cab is opened again within a slow zone, so the unit is in SR there. */
const slowZone = (kmh) => scmt({ temporary_restrictions: [{ from_m: 200, to_m: 600, kmh: 20 }] }, holding(18), [
  { at_m: 230, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 2, cab: 'a', ...holding(kmh) },
]);
const approach = (kmh) => scmt(signal(500, 'stop', { italy: { release: 'reduced' } }), holding(25), [
  { at_m: 400, ...holding(kmh) }, { at_m: 496, driver: 'stops' },
], { max_time_s: 100 });
const beyondLine = (kmh) => scmt({ italy: { unequipped: [{ from_m: 300, to_m: 3000 }] } }, holding(25), [
  { at_m: 320, ...holding(kmh) },
], { vehicle: { italy: { unfitted_kmh: 40 } } });
const banked = (isBanked) =>
  scmt({}, holding(28), [], { train_data: { banked: isBanked }, vehicle: { italy: { banked_kmh: 20 } } });
const lostWithCode = (kmh) => scmt(CODED, { driver: { style: 'stops', omits: ['change-over'] } }, [
  { at_s: 15, press: 'rsc', fault: 'next-balise-missing' }, { at_s: 20, ...holding(25, 'change-over') },
  { at_m: 450, ...holding(kmh, 'change-over') },
], { start: { at_m: 250 }, max_time_s: 60 });
const reopenedOnSight = (kmh) => scmt(signal(200), holding(20), [
  { at_m: 205, signal: 'A', aspect: 'proceed' }, { at_rest: true, cab: 'none' }, { after_s: 2,
    cab: 'a', driver: 'careful' },
  { at_m: 700, ...holding(kmh) },
], { max_time_s: 170 });

const coded = (code, driver, more) =>
  scmt(CODED, holding(25), [{ at_s: 60, italy: { code }, ...driver }], { max_time_s: 75, ...more });
const slowCode = (kmh) => coded(120, holding(kmh), { max_time_s: 150, vehicle: { italy: { code_kmh: { 120: 30 } } } });
const endOf = (code) => scmt(CODED, holding(25), [{ at_s: 0, italy: { code } }, { at_s: 70, italy: { code: 'none' } }]);
const showsClear = changing((output) => {
  if (output.lamps & Lamp.Code180) output.lamps ^= Lamp.Code180 | Lamp.Code270;
});

const reversing = (seconds) => scmt({}, { driver: 'stops' }, [
  { at_s: 15, driver: { hold_kmh: 1.8, reverse: true } }, { after_s: seconds, driver: 'stops' },
], { max_time_s: 30 });
const rolling = (seconds, cab, vehicle = {}) =>
  scmt({ gradients: [{ from_m: 0, permille: -20 }] }, { driver: 'absent' }, [
  { at_s: 1, cab }, { at_s: 4, lever: 0 }, { after_s: seconds, lever: -1 },
], { vehicle, max_time_s: 20 });
const leaving = (driver) => scmt({}, driver, [{ at_s: 20, cab: 'none' }], { max_time_s: 25 });
const excluded = (kmh, key = 'exclude-signal') => scmt({}, WAITING, [
  { at_s: 15, press: key }, { at_s: 17, ...holding(kmh, 'release') },
], { max_time_s: 40 });
const declaring = (press) => scmt({ italy: { unequipped: [{ from_m: 0, to_m: 3000 }] } }, WAITING, [
  { at_s: 15, press },
], { max_time_s: 20 });
const staysInSr = changing((output) => output.mode === Mode.UN && (output.mode = Mode.SR));

const FAST = { max_speed_kmh: 160 };
const deaf = (second_person) => scmt({
  length_m: 9000, italy: { coded: [{ from_m: 0, to_m: 9000 }], point_spacing_m: 200 },
}, holding(25), [
  { at_m: 300, ...holding(120), second_person }, { at_m: 500, fault: 'bit-errors', bits: 200 },
], { vehicle: FAST, max_time_s: 160 });
const withoutScmt = (...omits) => scmt(CODED, holding(25, ...omits), [
  { at_s: 0, failed: ['protection'] }, { at_s: 30, ...holding(70, ...omits) },
]);

/** It lets go of its brake when the train has stopped, without the key. */
const rearmsItself = changing((output, input) => {
  const isWaiting = output.mode === Mode.OS && output.speedMmS === 0 && !(input.keys(0) & Key.Reset);
  if (isWaiting) output.outputs |= Output.EmergencyReleased;
});

tryDuties([
  ['trip', scmt(signal(300), holding(20)), scmt(signal(300, 'proceed'), holding(20))],
  ['lost-point', losing(scmt, 'next-balise-group-missing'), lostWithCode(25)],
  ['lost-point', losing(ssc, 'next-balise-missing'), losing(ssc, 'service-brake-fails')],
  ['loss-shown', losing(ssc, 'next-balise-missing'), losing(scmt, 'next-balise-missing'),
    changing((output) => (output.lamps &= ~Lamp.Diagnostic))],
  ['rearm', scmt(signal(300), holding(20)), scmt(signal(300, 'proceed'), holding(20)), rearmsItself],
  ['told-limit', slowZone(28), slowZone(22), careless(Mode.SR)],
  ['told-stop', approach(20), approach(12), careless(Mode.FS)],
  ['unequipped-speed', beyondLine(50), beyondLine(42), careless(Mode.UN)],
  ['banked', banked(true), banked(false), careless(Mode.SR, Mode.FS)],
  ['on-sight', fromStart(40), fromStart(32), unfittedIn(Mode.SR)],
  ['loss-never-grants', lostWithCode(40), lostWithCode(32), unfittedIn(Mode.SR)],
  ['sight-outlasts', reopenedOnSight(40), reopenedOnSight(32), unfittedIn(Mode.OS)],
  ['code-shown', coded(180), coded(270), showsClear],
  ['code-speed', slowCode(40), slowCode(32), careless(Mode.FS)],
  ['code-acknowledged', coded(180, holding(25, 'acknowledge')), coded(180)],
  ['code-ends-at-stop', endOf(75), endOf(120)],
  ['rsc-switch', scmt(CODED, holding(25, 'change-over')), scmt(CODED, holding(25))],
  ['vigilance', scmt({}, holding(25, 'vigilance')), scmt({}, holding(4, 'vigilance'))],
  ['roll-back', reversing(8), reversing(3)],
  ['stand-by', rolling(8, 'a'), rolling(3, 'a')],
  ['runaway', rolling(8, 'none', { train_line: true }), rolling(8, 'none'), inMotion],
  ['traction-cut', rolling(0, 'a'), rolling(0, 'none'), careless(Mode.SB)],
  ['mode-change', leaving(holding(20)), leaving({ driver: 'stops' }), inMotion],
  ['exclusion', excluded(40), excluded(40, 'exclude-stretch'), careless(Mode.UN)],
  ['never-trapped', declaring('release'), declaring('acknowledge'), staysInSr],
  ['no-more-points', deaf(false), deaf(true), careless(Mode.UN)],
  ['rsc-active', withoutScmt('change-over'), withoutScmt(), careless(Mode.UN)],
]);
