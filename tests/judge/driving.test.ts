// The duties that follow from the mode, the cab and the keys alone.
import { Mode, Output } from '../../host/generated/frames.js';
import { releasing } from '../campaign/support.js';
import { changing, groupsAt, holding, pointSection, run, signalAt, stopAt, tryDuties } from './support.js';

const NO_GROUPS = groupsAt(990);
const FALLING = { ...NO_GROUPS, gradients: [{ from_m: 0, permille: -20 }] };
const briefly = (line, driver, events, more) => run(line, driver, events, { max_time_s: 40, ...more });
const standing = (line, events, more) => briefly(line, { driver: 'stops' }, events, more);

const beyond = (kind) => briefly({ signals: [signalAt(120, { kind })], ...groupsAt(117) }, holding(15), [
  { at_s: 4, press: 'shunting' }, { at_m: 140, press: 'shunting', ...holding(40) },
]);
const shunting = (...keys) => standing(NO_GROUPS, [{ at_s: 4, press: keys }, { at_s: 6, ...holding(40) }]);
const reversing = (seconds, ...before) => standing(NO_GROUPS, [
  ...before, { at_s: 6, ...holding(1.8, { reverse: true }) }, { after_s: seconds, driver: 'stops' },
]);
/** The train rolls 0.1 m in the first second, 0.9 m in three and 1.5 m in four. */
const rolling = (seconds) => [{ at_s: 4, lever: 0 }, { after_s: seconds, lever: -1 }];
const inStandBy = (seconds) =>
  briefly(FALLING, { driver: 'absent' }, [{ at_s: 1, cab: 'a' }, ...rolling(seconds)]);
const unmanned = (vehicle, ...events) =>
  briefly(FALLING, { driver: 'absent' }, [...events, ...rolling(10)], { vehicle });
const allowsTraction = changing((output) => (output.outputs |= Output.TractionAllowed));
const leaving = (...before) =>
  briefly(NO_GROUPS, holding(15), [...before, { after_s: 0.1, cab: 'none', driver: 'stops' }]);

const tested = (...keys) => standing(NO_GROUPS, [{ at_s: 5, press: ['test', ...keys] }, { at_s: 20, note: 'end' }], {
  driver: { style: 'stops', omits: ['reset'] },
});
/** It lets its brake go three seconds after applying it. */
function releasesByItself() {
  let cycles = 0;
  return releasing(({ outputs }) => (cycles = outputs & Output.EmergencyReleased ? 0 : cycles + 1) > 150);
}
const pressing = (key, driver) => briefly(NO_GROUPS, driver, [{ at_s: 20, press: key }]);
/** It takes the shunting key at any speed. */
function shuntsAtWill() {
  let isShunting = false;
  return { after: (output, input) => (isShunting ||= input.keys(0) === 8) && (output.mode = Mode.SH) };
}
const shuntingAt = (kmh) => briefly(pointSection('magnets'), holding(kmh), [{ at_s: 20, press: 'shunting' }]);

const faulting = (...events) => standing(NO_GROUPS, events);
const dying = (...sensors) => briefly(pointSection('nothing'), holding(30), sensors
  .map((sensor) => ({ at_s: 20, fault: 'sensor-dead', sensor })));
const neverFaults = () => releasing(({ mode }) => mode === Mode.SF);

tryDuties([
  ['reduced-speed', '27 km/h', briefly(NO_GROUPS, holding(27)), 'at 25.5 km/h', briefly(NO_GROUPS, holding(25.5))],
  ['reduced-speed', 'beyond an entry signal', beyond('entry'), 'beyond an exit signal', beyond('exit')],
  ['shunting-speed', '40 km/h', shunting('shunting'), 'on the open line', shunting('shunting', 'up')],
  ['shunting-speed', 'back in a station', shunting('shunting', 'up', 'down'), 'in UN', shuntingAt(40)],
  ['roll-back', '3 m', reversing(6.5), 'at 1.5 m', reversing(3.5)],
  ['roll-back', '10 m', reversing(20), 'in SH', reversing(20, { at_s: 4, press: 'shunting' })],
  ['stand-by', 'rolling 1.5 m', inStandBy(4), 'at 0.7 m', inStandBy(2.5)],
  ['traction-cut', 'an occupied cab', inStandBy(0), 'in SL', unmanned({}), allowsTraction],
  ['runaway', 'no cab leads', unmanned({ train_line: true }), 'without a train line', unmanned({})],
  [
    'runaway', 'no cab leads any more',
    unmanned({ train_line: true }, { at_s: 1, other_cab_leads: true }, { at_s: 6, other_cab_leads: false }),
    'while another cab leads', unmanned({ train_line: true }, { at_s: 1, other_cab_leads: true }),
  ],
  ['cab-left', 'in motion', leaving({ at_m: 120, note: 'under way' }), 'at rest', leaving(stopAt(110), {
    at_rest: true, note: 'stopped',
  })],
  ['brake-test', 'at rest', tested(), 'in motion', pressing('test', holding(15))],
  ['brake-reset', 'Enter alone', tested('enter'), 'after Reset and Enter', tested('reset', 'enter'), releasesByItself],
  ['mode-change', 'SH at 25 km/h', shuntingAt(25), 'at 15 km/h', shuntingAt(15), shuntsAtWill],
  ...['late-cycle', 'corrupt-frame', 'lost-frame'].map((fault) => [
    'system-fault', fault, faulting({ at_s: 5, fault }),
    'for jitter', faulting({ at_s: 5, fault: 'cycle-jitter', percent: 49 }), neverFaults,
  ]),
  [
    'system-fault', 'the end of isolation', faulting({ at_s: 5, isolation: true }, { at_s: 6, isolation: false }),
    'after a restart', faulting({ at_s: 5, isolation: true }, { at_s: 6, isolation: false, fault: 'power-loss' }),
    neverFaults,
  ],
  ['lost-odometry', 'two dead sensors', dying(1, 2), 'for one', dying(2)],
]);
