// The duties that a group, a magnet or a loop gives rise to on the spot.
import { OutputFrame, Sound } from '../../host/generated/frames.js';
import {
  changing, groupsAt, holding, neverLeavesFs, pointSection, run, signalAt, stopAt, tryDuties,
} from './support.js';

const SHUNT = { at_s: 4, press: 'shunting' };
const inSr = (aspect) =>
  run({ signals: [signalAt(200, { aspect })], ...groupsAt(197) }, holding(15), [], { max_time_s: 40 });
const byMagnets = (keys, driver, events) => run({ ...pointSection('magnets'), ...keys }, driver, events);
const inattentive = holding(30, { omits: ['acknowledge'] });
const warned = (driver, by) =>
  run({ ...pointSection(by), signals: [signalAt(900, { distant_m: 700 })] }, driver, [], { max_time_s: 40 });
const checked = (by, kmh) => run({ ...pointSection(by), speed_checks: [{ at_m: 300, kmh: 30 }] }, holding(kmh));
const shunting = (keys) => run({ signals: [signalAt(200, keys)] }, holding(15), [SHUNT], { max_time_s: 50 });

/** The train stops with its front at about `frontM`, and runs back towards stop magnets. */
const turnAtBorder = (frontM) => run(
  { ...pointSection('magnets', 0, 400), signals: [signalAt(200, { direction: 'down' })] }, holding(15),
  [stopAt(frontM - 10), { at_rest: true, cab: 'none' }, { after_s: 1, cab: 'b', ...holding(15) }],
  { start: { at_m: 350 } },
);
const missedBorder = run(
  { ...pointSection('magnets', 150), signals: [signalAt(300)] }, holding(15),
  [{ at_m: 130, fault: 'next-balise-group-missing' }],
);

const LOOP = { release: 'loop', release_zone_m: 200 };
const loopLine = (keys = {}) => ({ signals: [signalAt(400, LOOP)], ...groupsAt(110, 397), ...keys });
const departs = (kmh, seconds, ...before) =>
  [stopAt(250), ...before, { at_rest: true, ...holding(kmh) }, { after_s: seconds, driver: 'stops' }];
const RESTART = [{ at_rest: true, fault: 'power-loss' }, { after_s: 6, note: 'the unit is back' }];
const SILENCE = { at_rest: true, fault: 'loop-drop-out' };
/** Its only group announces the loop, and gives no line data. */
const announced = (aspect) => ({
  signals: [signalAt(400, { ...LOOP, aspect })], balises: [{ at_m: 185, type: 'loop' }, { at_m: 397 }],
});
const beyondExit = (driver) => run(
  { signals: [signalAt(150, { kind: 'exit' }), signalAt(500, LOOP)], ...groupsAt(147, 497) }, holding(18),
  [SHUNT, { at_m: 170, press: 'shunting', ...driver }], { max_time_s: 60 },
);
const goingDark = (aspect) => run(
  loopLine({ signals: [signalAt(400, { ...LOOP, aspect })] }), holding(15),
  [{ at_m: 250, signal: 'S400', aspect: 'dark' }, stopAt(300)],
);

tryDuties([
  ['loop-fault', 'a dark signal', goingDark('proceed'), 'if it was at stop', goingDark('stop'), neverLeavesFs],
  ['trip', 'a signal at stop in SR', inSr('stop'), 'at proceed', inSr('proceed')],
  ['trip', 'a dark signal', inSr('dark'), 'in SH', shunting({ aspect: 'dark' })],
  [
    'magnet-trip', 'stop magnets', byMagnets({ signals: [signalAt(300)] }, holding(30)),
    'under continuous supervision', run({ magnets: [{ at_m: 300, poles: ['N', 'N'] }] }, holding(15)),
  ],
  [
    'magnet-trip', 'unknown magnets', byMagnets({ magnets: [{ at_m: 300, poles: ['N'] }] }, holding(30)),
    'at clear ones', byMagnets({ magnets: [{ at_m: 300, poles: ['S', 'S'] }] }, holding(30)),
  ],
  [
    'magnet-trip', 'stop magnets after a change of ends astride the border', turnAtBorder(425),
    'after the group at a border was missed', missedBorder,
  ],
  ...['magnets', 'balises'].flatMap((by) => [
    ['acknowledgement', `a warning by ${by}`, warned(inattentive, by), 'once acknowledged', warned(holding(30), by)],
    ['speed-check', `31 km/h over ${by} for 30`, checked(by, 31), 'at 29 km/h', checked(by, 29)],
  ]),
  [
    'acknowledgement', 'a warning without a sound', warned(holding(30), 'magnets'),
    'at a clear distant signal', byMagnets({ signals: [signalAt(900, { aspect: 'proceed' })] }, holding(30)),
    changing((output) => (output.sounds &= ~Sound.Buzzer)),
  ],
  ['stop-if-shunting', 'a signal that bars it', shunting({ stop_if_shunting: true }), 'at another', shunting({})],
  [
    'passing-recorded', 'a dark signal in SH', shunting({ aspect: 'dark' }),
    'at proceed', shunting({ aspect: 'proceed' }), changing((output) => (output.lengthBytes = OutputFrame.BYTES)),
  ],
  [
    'departure-prevention', 'moving off in FS', run(loopLine(), holding(15), departs(5, 10)),
    'within the short distance', run(loopLine(), holding(15), departs(2, 2)),
  ],
  [
    'departure-prevention', 'moving off in UN', run(loopLine(pointSection('balises')), holding(15), departs(5, 10)),
    'by a train in UN that has not stood', run(loopLine(pointSection('balises')), holding(15), [stopAt(350)]),
  ],
  [
    'departure-prevention', 'moving off after a restart', run(loopLine(), holding(15), departs(5, 10, ...RESTART)),
    'once the signal has cleared',
    run(loopLine(), holding(15), departs(5, 10, ...RESTART, { after_s: 1, signal: 'S400', aspect: 'proceed' })),
  ],
  [
    'loop-trip', 'running onto a loop at stop in SR', run(announced('stop'), holding(9), [stopAt(300)]),
    'at proceed', run(announced('proceed'), holding(9), [stopAt(300)]),
  ],
  [
    'loop-warning', 'a loop at stop beyond an exit signal', beyondExit(holding(25, { omits: ['acknowledge'] })),
    'once acknowledged', beyondExit(holding(25)),
  ],
  [
    'no-loop-speed', '15 km/h from a silent loop', run(loopLine(), holding(15), departs(15, 15, SILENCE)),
    'at 10 km/h', run(loopLine(), holding(15), departs(10, 15, SILENCE)),
  ],
  [
    'no-loop-speed', '15 km/h on an unknown loop', run(loopLine(groupsAt(397)), holding(15), [stopAt(300)]),
    'at 10 km/h', run(loopLine(groupsAt(397)), holding(10), [stopAt(300)]),
  ],
]);
