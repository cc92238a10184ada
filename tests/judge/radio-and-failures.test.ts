// The duties of the cab radio and of failed protection, which every system shares.
import { describe, expect, it } from 'vitest';
import { EventKind } from '../../host/generated/events.js';
import { Mode, OutputMessage, Sound } from '../../host/generated/frames.js';
import { NO_RADIO_LIMIT, RadioDisplay } from '../../host/generated/radio.js';
import { plantedUnit, verdict } from '../campaign/support.js';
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

const broken = (keys, fault?) => verdict(keys, fault && plantedUnit(fault(), 'etcs')).violations
  .filter((rule) => !rule.startsWith('careful-driver'));
const speaking = (...modem_dialects) => ({ vehicle: { radio: { modem_dialects } } });

describe('a held train that rolls away on a steep descent', () => {
  const rolling = etcs({ gradients: [{ from_m: 0, permille: -50 }] }, { driver: 'stops' }, [
    { at_s: 10, radio: 'stop-order' }, { at_s: 20, lever: 0 }, { at_s: 30, driver: 'stops' },
  ], { max_time_s: 35 });

  it('is owed a brake by distance, and no warning by speed', () => {
    expect(broken(rolling)).toEqual([]);
    expect(broken(rolling, careless(Mode.SR, Mode.FS))).toContain('duty train-held');
  });
});

describe('a modem that joins an emergency call without ringing', () => {
  const calledAt = (at_s, ...before) => etcs({}, { driver: 'stops' }, [
    ...before, { at_s, radio: 'emergency-call' }, { at_s: 55, note: 'end' },
  ], speaking('joins-by-itself'));

  it.each([45, 45.7, 46.4])('leaves the radio until its next list to find a call at %d s', (atS) => {
    expect(broken(calledAt(atS))).toEqual([]);
  });

  it('tells the radio nothing while it is silent', () => {
    expect(broken(calledAt(12, { at_s: 10, radio: { what: 'modem-silent', for_s: 20 } }))).toEqual([]);
  });

  it('does not excuse a radio that never shows the limit', () => {
    const showsNothing = showing((display) => ([display.limitKmh, display.call] = [NO_RADIO_LIMIT, 0]));
    expect(broken(calledAt(45), showsNothing)).toContain('duty emergency-heard');
  });
});

describe("an isolated train that breaks both the radio's limit and that of failed protection", () => {
  const speeding = (...kmhs) => etcs({}, { driver: 'stops' }, [
    { at_s: 0, isolation: true, second_person: true }, { at_s: 5, radio: 'emergency-call' },
    ...kmhs.map((kmh, index) => ({ at_s: 15 + 45 * index, ...holding(kmh) })),
  ], { max_time_s: 150, vehicle: { max_speed_kmh: 120 } });
  /** It loses the record of the breach with this number, counted from 1. */
  const losesBreach = (number) => () => {
    let count = 0;
    return editing(OutputMessage.LogRecord, (record) => {
      if (record[1] === EventKind.Breach && ++count === number) record[1] = EventKind.Radio;
    })();
  };

  it("needs no new record of the radio's when the other breach ends", () => {
    expect(broken(speeding(90, 60))).toEqual([]);
  });

  it('needs a new one once it has been down to the limit', () => {
    expect(broken(speeding(50, 20, 50))).toEqual([]);
    expect(broken(speeding(50, 20, 50), losesBreach(2))).toContain('duty emergency-recorded');
  });
});

describe("the driver's emergency call", () => {
  const after = (events, more = {}) =>
    etcs({}, { driver: { style: 'stops', omits: ['radio'] } }, [...events, { at_s: 70, note: 'end' }], more);
  const PRESSED = { at_s: 20, radio_keys: ['emergency'] };
  /** None of its commands to dial a group or to hang up reaches the modem. */
  const neverCalls = editing(OutputMessage.Modem, (bytes) =>
    /^AT(D\*17|\+CHUP)/.test(Buffer.from(bytes).toString()) && bytes.fill(32));

  it.each([
    ['as an earlier one is closed', after([
      { at_s: 10, radio: 'emergency-call' }, { at_s: 20, radio: 'emergency-end' }, PRESSED,
    ])],
    ['in a call with the controller that has outlasted the power', after([
      { at_s: 5, radio_keys: ['controller'] }, { at_s: 10, fault: 'power-loss' }, PRESSED,
    ], speaking('no-optional-commands'))],
  ])('is owed when it is made %s', (_, keys) => {
    expect(broken(keys)).toEqual([]);
    expect(broken(keys, neverCalls)).toContain('duty own-call');
  });
});
