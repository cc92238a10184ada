// The radio against other modems than ours. The scripted lines are written from 3GPP TS 27.007, not by our modem.
import { describe, expect, it } from 'vitest';
import { Sound } from '../../host/generated/frames.js';
import { explainReason } from '../../host/protocol/frames/events.js';
import { DIALECTS } from '../../host/railway/radio-keys.js';
import { Rig, VEHICLE, scripted, standing } from './rig.js';

const vehicle = (radio = {}) => ({ ...VEHICLE, cycle_ms: 100, radio });
const HOME = { 'AT+CREG?': '+CREG: 1,1\r\nOK' };
const inNetwork = (answers = {}, radio = {}) => {
  const all = { ...HOME, ...answers };
  return { ...scripted(all, Infinity, { vehicle: vehicle(radio) }), answers: all };
};
const hex = (text, width) =>
  [...text].map((one) => one.charCodeAt(0).toString(16).padStart(width, '0')).join('').toUpperCase();
const LISTED = '+CALCC: 299,00012,17,0,1,0,0\r\nOK';
const faults = (rig) => rig.world.events.filter(({ event }) => event === 'fault').map(({ reason }) => reason);
const dials = (rig) => rig.commands.filter((command) => command === 'ATD*17*750#299;').length;

function registered(answers = {}, radio = {}) {
  const modem = inNetwork(answers, radio);
  modem.rig.press('456', 'register');
  modem.send('+CUSD: 0,"01",15', 1);
  return modem;
}

describe('text and numbers', () => {
  it.each([['HEX', 2], ['UCS2', 4]])('are written and read in %s', (name, width) => {
    const { rig, send } = inNetwork({ 'AT+CSCS="IRA"': 'ERROR', 'AT+CSCS?': `+CSCS: "${name}"\r\nOK` });
    expect(rig.press('456', 'register').commands).toContain(`AT+CUSD=1,"${hex('**214*20045601***#', width)}"`);
    expect(send(`+CUSD: 0,"${hex('01 Follow me activated', width)}",15`).view.registration).toBe('registered');
    expect(send(`+CUSD: 0,"${hex('##214*20045601*88*3138000456*#', width)}",72`).view.registration).toBe('taken');
  });

  it('in hex are read although the modem claims plain text', () => {
    expect(registered().send(`+CUSD: 1,"${hex('##214*20045601*88*31380*#', 2).toLowerCase()}",15`).view.registration)
      .toBe('taken');
  });

  it('a forced erasure drops only the number that it names', () => {
    const { send } = registered({}, { country_code: '039' });
    expect(send('+CUSD: 0,"##214*03920078901*88*3138000456*#",15').view.registration).toBe('registered');
    expect(send('+CUSD: 0,"##214*03920045601*88*3138000456*#",15').view.registration).toBe('taken');
  });

  it('our own number is presented with the country code', () => {
    // 039 2 00456 01 in swapped pairs.
    expect(registered({}, { country_code: '039' }).rig.commands).toContain('AT+CUUS1=1,1,0,"0005063029005406F1"');
  });

  it.each(['"000503307910"', '"7E06000503307910"', '7e06000503307910'])('the controller is known by %s', (element) => {
    const { rig, send, answers } = inNetwork({}, { country_code: '039' });
    rig.press('stop-order');
    expect(send(`+CRING: VOICE,1\r\n+CUUS1U: 1,${element}`).view.otherNumber).toBe('701');
    answers['AT+CLCC'] = '+CLCC: 1,1,0,0,0,"31391",129,"Forl\xec, DCO"\r\nOK';
    expect(rig.press('call').wait(3).press('7', 'restart-order').view)
      .toMatchObject({ call: 'one-to-one', order: 'read-back' });
  });

  it.each(['"+79161234567",145', '"1200",129'])('a subscriber %s is not the controller', (subscriber) => {
    const modem = inNetwork();
    modem.rig.press('stop-order');
    modem.send(`+CRING: VOICE,1\r\n+CLIP: ${subscriber}`);
    modem.answers['AT+CLCC'] = '+CLCC: 1,1,0,0,0\r\nOK';
    expect(modem.rig.press('call').press('7', 'restart-order').view)
      .toMatchObject({ call: 'one-to-one', order: 'none' });
  });

  it('a ring without a type outranks a group call', () => {
    const { rig, send, answers } = inNetwork();
    answers['AT+CALCC=0'] = '+CALCC: 200,00012,17,0,1,0,2\r\nOK';
    expect(rig.wait(3).view.call).toBe('group');
    answers['AT+CALCC=0'] = 'OK';
    expect(send('+CRING: ,1', 0.5).commands).toEqual(expect.arrayContaining(['AT+CAHLD', 'ATA']));
  });

  it('a report of the network with area and cell is not taken for an answer', () => {
    expect(inNetwork({ 'AT+CREG?': 'OK' }).send('+CREG: 1,"0003","1A2B"').view.lamps).toEqual(['network']);
  });
});

describe('[GSMR-II.4.1] a useless radio says so', () => {
  it('when the modem refuses everything', () => {
    const rig = standing({ vehicle: vehicle() }).hear({ what: 'modem-errors', for_s: 20 }, 15);
    expect([faults(rig), rig.view.lamps, rig.wait(15).view.lamps])
      .toEqual([['modem-failed'], ['modem-fault'], ['network']]);
  });

  it.each(['AT+CGCS=299,1', 'AT+CALCC=0'])('when the network answers %s with error 151', (command) => {
    const { rig, answers } = inNetwork({ 'AT+CREG?': '+CREG: 1,5\r\nOK', [command]: '+CME ERROR: 151' });
    expect([faults(rig), rig.view.lamps]).toEqual([['no-emergency-calls'], ['modem-fault', 'no-emergency-calls']]);
    answers[command] = 'OK';
    expect(rig.wait(12).view.lamps).toEqual(['network']);
  });

  it('after 10 s without a network', () => {
    const { rig, send, answers } = inNetwork();
    answers['AT+CREG?'] = '+CREG: 1,2\r\nOK';
    expect([faults(send('+CREG: 2', 9)), faults(rig.wait(2))]).toEqual([[], ['no-emergency-calls']]);
  });
});

describe('an emergency call', () => {
  it('ends and can be made anew on a modem without +CALCC', () => {
    const { rig, send } = inNetwork({ 'AT+CALCC=0': 'ERROR' });
    expect([send('+CRING: VGC 00012,299,0,0', 5).view.call, send('NO CARRIER').view])
      .toMatchObject(['emergency', { call: 'none', limitKmh: 30 }]);
    expect([rig.press('emergency').view.call, dials(rig), faults(rig)]).toEqual(['emergency', 1, []]);
    expect(dials(rig.press('emergency'))).toBe(2);
  });

  it.each(['+CME ERROR: 156', '+CME ERROR: 157', 'ERROR', 'NO CARRIER'])(
    'of the driver is tried again after %s, hang-up and a loss of power', (answer) => {
    const { rig, answers } = inNetwork({ 'ATD*17*750#299;': answer });
    rig.press('emergency').press('hang-up').do({ fault: 'power-loss' }, 6);
    expect([rig.view.lamps.includes('calling'), dials(rig) > 3]).toEqual([true, true]);
    Object.assign(answers, { 'ATD*17*750#299;': 'OK', 'AT+CALCC=0': LISTED });
    expect(rig.wait(3).view.call).toBe('emergency');
  });

  it('that keeps failing is a fault, whatever the modem answers', () => {
    const { rig } = inNetwork({ 'ATD*17*750#299;': '+CME ERROR: 157' });
    expect([faults(rig.press('emergency').wait(3)), faults(rig.wait(12))]).toEqual([[], ['no-emergency-calls']]);
  });

  it('is made although an earlier one closes at that moment', () => {
    const rig = standing({ vehicle: vehicle() }).hear('emergency-call', 5);
    rig.do({ radio: 'emergency-end' }, 0).press('emergency').wait(5);
    expect([rig.view.call, rig.view.limitKmh, dials(rig)]).toEqual(['emergency', 0, 1]);
  });

  it('that is still being tried outlasts the end of an earlier one', () => {
    const rig = standing({ vehicle: vehicle() }).hear('emergency-call', 5).hear('modem-restart', 0)
      .hear('no-group-calls', 8).press('emergency').wait(3).press('controller').wait(10).press('emergency-ended');
    expect([rig.view.call, rig.view.limitKmh, rig.view.lamps.includes('calling')]).toEqual(['one-to-one', 0, true]);
  });

  it.each(['controller', 'emergency'])('gets through after a loss of power in the call "%s", without lists', (key) => {
    const rig = standing({ vehicle: vehicle({ modem_dialects: ['no-optional-commands'] }) }).press(key).wait(8);
    expect(rig.do({ fault: 'power-loss' }, 10).press('emergency').wait(15).view.call).toBe('emergency');
  });

  it('that cannot get through leaves the driver the call to the controller', () => {
    const rig = standing({ vehicle: vehicle() }).hear('no-group-calls').press('emergency').wait(3).press('controller')
      .wait(10);
    expect([rig.view.call, rig.press('emergency-ended').view.lamps])
      .toEqual(['one-to-one', expect.not.arrayContaining(['calling'])]);
  });

  it.each([['16 normal call clearing', 30], ['0', undefined]])(
    'with the cause %s during it leaves the limit %s', (cause, kmh) => {
    const { send, answers } = inNetwork({ 'AT+CEER': `+CEER: ${cause}\r\nOK`, 'AT+CALCC=0': LISTED });
    Object.assign(answers, { 'AT+CEER': '+CEER: 16\r\nOK', 'AT+CALCC=0': 'OK' });
    expect(send('NO CARRIER', 3).view.limitKmh).toBe(kmh);
  });

  it('that the modem has joined by itself sounds the alarm', () => {
    const { rig, answers } = inNetwork();
    answers['AT+CALCC=0'] = LISTED;
    expect([rig.wait(3).sounds(Sound.EmergencyCall), rig.view.limitKmh]).toEqual([true, 30]);
  });

  it('[GSMR-III.4.1] keeps its channel until the caller has spoken, or for 10 s', () => {
    const rig = standing({ vehicle: vehicle() }).press('emergency').wait(3);
    expect([rig.mobile.group.talker, rig.do({ radio_keys: ['talk'] }, 0.15).sounds(Sound.TalkPermitted)])
      .toEqual([rig.mobile, true]);
    expect(rig.press('listen').mobile.group.talker).toBeUndefined();
    expect(standing({ vehicle: vehicle() }).press('emergency').wait(10).mobile.group.talker).toBeUndefined();
  });

  it('is a breach for an isolated unit that does not slow down, as is moving off after a stop order', () => {
    const events = [{ at_s: 0, isolation: true, second_person: true }, { at_s: 5, driver: { hold_kmh: 60 } }];
    const rig = new Rig({ vehicle: vehicle(), events }).wait(40).hear('emergency-call', 20);
    rig.do({ driver: 'stops' }).press('stop-order').wait(40).do({ driver: { hold_kmh: 10 } }, 10);
    expect(rig.world.events.filter(({ event }) => event === 'breach').map(({ reason }) => reason))
      .toEqual(['emergency-call', 'restart-not-authorised']);
  });
});

it.each([...DIALECTS.map((one) => [[one]]), [DIALECTS]])(
  'a driver gets through an emergency with a modem of the dialects %j', (modem_dialects) => {
  const rig = new Rig({ vehicle: vehicle({ country_code: '039', modem_dialects }), driver: 'stops' }).wait(20);
  expect(rig.view.registration).toBe('registered');
  expect(rig.hear('call', 6).view).toMatchObject({ call: 'one-to-one', otherNumber: '701' });
  expect(rig.hear('call-end', 3).hear('emergency-call', 5).view).toMatchObject({ call: 'emergency', limitKmh: 30 });
  expect(rig.hear('emergency-end', 20).view).toMatchObject({ call: 'none', limitKmh: undefined });
  expect([rig.hear('number-taken').view.registration, faults(rig)]).toEqual(['taken', []]);
});

it.each(['zbms', 'etcs', 'scmt', 'ssc'])(
  'an extra train under %s never claims the regular train\'s number', (system) => {
  const rig = new Rig({ system, vehicle: vehicle(), train_data: { train_suffix: 'bis' }, driver: 'stops' }).wait(40);
  expect(rig.commands.filter((command) => command.includes('214*'))).toEqual(['AT+CUSD=1,"**214*20045682***#"']);
});

it('a word that the radio shares with a system is explained for the one that said it', () => {
  expect([explainReason('call-failed', 'radio'), explainReason('call-failed', 'fault')])
    .toEqual([expect.not.stringContaining('RBC'), expect.stringContaining('RBC')]);
});
