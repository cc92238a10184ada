// The duties that follow from line data: their end, their loss, and the restrictions and orders in them.
import { Mode, Output, OutputFrame } from '../../host/generated/frames.js';
import { releasing } from '../campaign/support.js';
import {
  changing, groupsAt, holding, neverLeavesFs, pointSection, run, signalAt, stopAt, tryDuties,
} from './support.js';

const lost = (at_m, fault = 'next-balise-group-missing', more = {}) => ({ at_m, fault, ...more });
const linked = (reaction, event) =>
  run({ ...groupsAt(120, 250, 600), linking: { reaction } }, holding(18), [event], { max_time_s: 50 });
const displaced = (by_m) => linked('emergency-brake', lost(150, 'next-balise-group-displaced', { by_m }));
const firstGroup = (event) => run(groupsAt(150), holding(18), [event], { max_time_s: 30 });

/** The signal's own group is missed, so only the end of the authority stops the train. */
const blindSignal = (untilM) => run(
  { signals: [signalAt(250, { danger_point_m: 450 })], ...groupsAt(120, 247), linking: { reaction: 'none' } },
  holding(15), [lost(150), stopAt(untilM)],
);
const approach = (kmh) => run(
  { signals: [signalAt(250, { danger_point_m: 450, approach_kmh: 10 })], ...groupsAt(120, 250) },
  holding(kmh), [stopAt(251)],
);
const released = (kmh) => run(
  { signals: [signalAt(500, { release: 'manual', release_zone_m: 350, release_kmh: 20 })], ...groupsAt(120, 497) },
  holding(15), [{ at_m: 200, press: 'release' }, { at_m: 210, ...holding(kmh) }, stopAt(300)],
);
const inFs = () => releasing(({ mode }) => mode === Mode.FS);

const throughShunting = (...events) => run(
  { temporary_restrictions: [{ name: 'Site', from_m: 200, to_m: 500, kmh: 5 }], ...groupsAt(110, 160, 800) },
  holding(8),
  [...events, { at_m: 170, press: 'shunting' }, { at_m: 180, press: 'shunting', ...holding(15) }, stopAt(260)],
);
const turningInSite = (direction) => run(
  { temporary_restrictions: [{ from_m: 130, to_m: 500, kmh: 5, direction }], ...groupsAt(110, 800) }, holding(5),
  [
    stopAt(220), { at_rest: true, cab: 'none' }, { after_s: 1, cab: 'b', ...holding(15) },
    { after_s: 12, driver: 'stops' },
  ],
);
const onSight = (fromM) => run(
  { signals: [signalAt(150, { aspect: 'auxiliary' }), signalAt(500, { aspect: 'proceed' })] },
  holding(15), [{ at_m: 170, signal: 'S150', aspect: 'stop' }, { at_m: fromM, ...holding(50) }],
);
const crossing = (at_m) => run(
  { level_crossings: [{ name: 'X', at_m: 300 }], ...groupsAt(120, 200, 600) }, holding(18),
  [{ at_m, crossing: 'X', faulty: true }], { max_time_s: 60 },
);

const switching = (action, untilM) =>
  run({ switched_outputs: [{ at_m: 250, action }], ...groupsAt(120, 600) }, holding(18), [stopAt(untilM)]);
const neverSwitches = changing((output) => (output.outputs &= ~(Output.Switched1 | Output.Switched2)));
const showing = (from, to) => changing((output) => output.mode === from && (output.mode = to));
const limited = (kmh) =>
  run({ speed_limits: [{ from_m: 0, kmh: 20 }], ...groupsAt(110) }, holding(kmh), [], { max_time_s: 30 });
const silent = changing((output) => (output.sounds = 0));
const towardsStop = (kmh) => run(
  { signals: [signalAt(700, { danger_point_m: 705 })], ...groupsAt(120, 697) }, holding(15),
  [{ at_s: 0, fault: 'service-brake-fails' }, { at_m: 130, ...holding(kmh) }, stopAt(660)],
);
const noServiceBrake = changing((output) => (output.outputs |= Output.ServiceReleased));
const voltages = (...line_voltages) => run({ line_voltages, ...groupsAt(120, 600) }, holding(15), [stopAt(150)]);
const [HIGH, LOW] = [{ from_m: 0, voltage: 'ac-11kv' }, { from_m: 400, voltage: 'dc-1500v' }];
const noMessages = changing((output) => (output.lengthBytes = OutputFrame.BYTES));

tryDuties([
  ['service-curve', 'the curve to a signal', towardsStop(60), 'below the curve', towardsStop(15), noServiceBrake],
  ['system-boundary', 'another voltage', voltages(HIGH, LOW), 'for the same one', voltages(HIGH), noMessages],
  ['linking', 'a missed group', linked('emergency-brake', lost(150)), 'without a reaction', linked('none', lost(150))],
  ['linking', 'a group 40 m late', displaced(40), 'within its tolerance', displaced(2)],
  [
    'faulty-group', 'a foreign group in SR', firstGroup(lost(110, 'next-balise-group-foreign')),
    'where nothing at all was met', firstGroup(lost(110)),
  ],
  ['end-of-authority', 'running past it', blindSignal(350), 'up to the signal', blindSignal(235), neverLeavesFs],
  ['approach-speed', '15 km/h where 10 holds', approach(15), 'at 10 km/h', approach(10), inFs],
  ['approach-speed', '25 km/h after a release to 20', released(25), 'at 20 km/h', released(20)],
  [
    'work-site', 'a packet 65 after SH', throughShunting(),
    'once it is revoked', throughShunting({ at_m: 130, restriction: 'Site', in_force: false }),
  ],
  ['work-site', 'after a change of ends', turningInSite('both'), 'in the other direction', turningInSite('up')],
  ['auxiliary-speed', 'after the aspect has gone out', onSight(200), 'beyond the next signal', onSight(570)],
  ['faulty-crossing', 'one that fails before the last group', crossing(150), 'after that group', crossing(250)],
  ...['pulse-1', 'on-2'].map((action) =>
    ['switched-outputs', action, switching(action, 300), 'before its place', switching(action, 220), neverSwitches]),
  [
    'kind-of-supervision', 'no FS with line data', run(groupsAt(120), holding(15), [stopAt(150)]),
    'before the group', run(groupsAt(200), holding(15), [stopAt(150)]), showing(Mode.FS, Mode.SR),
  ],
  [
    'kind-of-supervision', 'UN under continuous supervision', run(groupsAt(200), holding(15), [stopAt(150)]),
    'under point supervision', run(pointSection('magnets'), holding(15), [stopAt(150)]), showing(Mode.SR, Mode.UN),
  ],
  ['protection no-service-brake', '7 km/h above a limit', limited(27), 'at 5.5 km/h above it', limited(25.5)],
  ['protection no-warning', '5 km/h above a limit', limited(25), 'at 3.5 km/h above it', limited(23.5), silent],
]);
