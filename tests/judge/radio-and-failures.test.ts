// The duties of the cab radio and of failed protection, which every system shares.
import { EventKind } from '../../host/generated/events.js';
import { Mode, OutputMessage, Sound } from '../../host/generated/frames.js';
import { NO_RADIO_LIMIT, RadioDisplay } from '../../host/generated/radio.js';
import { careless, editing, holding, runOf, tryDuties, unrecorded } from './other-systems.js';

const [etcs, ssc] = [runOf('etcs'), runOf('ssc')];
const LONG = { max_time_s: 120 };

const failed = (kmh, keys) => ssc({}, holding(25), [{ at_s: 20, failed: ['protection'], ...keys, ...holding(kmh) }]);
const isolated = (kmh) => etcs({}, { driver: 'stops' }, [
  { at_s: 0, isolation: true, second_person: true }, { at_s: 5, ...holding(kmh) },
], { max_time_s: 45, vehicle: { max_speed_kmh: 120 } });
const restartedAt = (station) => ssc({}, holding(20), [
  { at_s: 0, failed: ['protection', 'vigilance'] }, { at_s: 20, driver: 'stops' }, { at_rest: true, station },
  { after_s: 3, station: 'none', fault: 'power-loss' }, { after_s: 3, ...holding(20) },
], { max_time_s: 60 });

const called = (kmh, ...events) => etcs({}, holding(kmh), [{ at_s: 45, radio: 'emergency-call' }, ...events], LONG);
const ending = (radio) => called(25, { at_s: 50, radio }, { at_s: 55, fault: 'power-loss' });
const showing = (edit) => editing(OutputMessage.RadioDisplay, (payload) => edit(RadioDisplay.over(payload)));
/** It shows no limit once it has been restarted. */
function forgetsLimit() {
  let starts = 0;
  const { after } = showing((display) => starts > 1 && (display.limitKmh = NO_RADIO_LIMIT))();
  return { before: (input) => (starts += input.flags & 1), after };
}
const ordered = (radio) =>
  etcs({}, { driver: 'stops' }, [{ at_s: 10, radio }, { at_s: 25, ...holding(10) }], { max_time_s: 40 });
const calledInIsolation = (kmh) => etcs({}, { driver: 'stops' }, [
  { at_s: 0, isolation: true, second_person: true }, { at_s: 5, ...holding(kmh) },
  { at_s: 30, radio: 'emergency-call' },
], LONG);
const calling = (area) => etcs({ radio_areas: [{ from_m: 0, area }] }, { driver: 'stops' }, [
  { at_s: 10, radio_keys: ['emergency'] }, { at_s: 60, note: 'end' },
]);
/** None of its commands to dial reaches the modem. */
const neverDials = editing(OutputMessage.Modem, (bytes) => bytes[2] === 'D'.charCodeAt(0) && bytes.fill(32));
const silent = (for_s) => etcs({}, holding(25), [{ at_s: 10, radio: { what: 'modem-silent', for_s } }]);

tryDuties([
  ['failure-limit', failed(60), failed(60, { second_person: true }), careless(Mode.UN)],
  ['failure-recorded', isolated(90), isolated(80), unrecorded(EventKind.Breach)],
  ['ban-outlasts', restartedAt('suitable'), restartedAt('none'), careless(Mode.UN)],
  ['emergency-heard', called(25), etcs({}, holding(25), [{ at_s: 45, radio: 'group-call' }]),
    () => ({ after: (output) => (output.sounds &= ~Sound.EmergencyCall) })],
  ['emergency-kept', ending('modem-restart'), ending('emergency-end'), forgetsLimit],
  ['emergency-speed', called(60), called(32), careless(Mode.FS)],
  ['train-held', ordered('stop-order'), ordered('call'), careless(Mode.SR, Mode.FS)],
  ['emergency-recorded', calledInIsolation(60), calledInIsolation(30), unrecorded(EventKind.Breach)],
  ['own-call', calling(1), calling('none'), neverDials],
  ['radio-fault', silent(70), silent(20), showing((display) => (display.lamps = 0))],
]);
