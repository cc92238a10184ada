// The radio against a modem that fails, and against lines as 3GPP TS 27.007 spells them.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RADIO_KEY_WORDS } from '../../host/generated/radio.js';
import { parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { addRadioSection } from '../../host/simulator/radio/configuration.js';
import { systemFor } from '../../host/systems/index.js';
import { LINE, Rig, VEHICLE, running, scripted, standing } from './rig.js';

describe('lines from a modem', () => {
  it('begin with the set-up, of which a modem may lack the optional part', () => {
    const { rig } = scripted({ 'AT+CUUS1=1,1': 'ERROR', 'AT+CREG?': '+CREG: 1,5,"00C3","A13F"\r\nOK' });
    expect(rig.commands.slice(0, 4)).toEqual(['ATE0V1', 'AT+CMEE=1', 'AT+CRC=1', 'AT+CREG=1']);
    expect(rig.view.lamps).toEqual(['network']);
  });

  it('are a fault if a needed setting is refused', () => {
    const { rig } = scripted({ 'AT+CRC=1': '+CME ERROR: 4' });
    expect([rig.view.lamps, rig.count('modem-failed')]).toEqual([['modem-fault'], 1]);
  });

  it.each([
    '+CRING: VGC 00012,299,0,0', '+CRING: VGC 12, 299, 1', '+CRING: VGC "00012","299",0,0',
    '+CALCC: 299,00012,17,2,1,0,0',
  ])('announce an emergency call as %s, also a byte at a time', (text) => {
    const { rig, send } = scripted({}, 1);
    expect(send(text, 3).view.limitKmh).toBe(30);
    expect(rig.commands).toContain('AT+CAJOIN=17,299,00012');
  });

  it.each([
    '+CRING: VGC 00012,2990,0,0', '+CRING: VGC 00012', '+CRING: VGC ,299', `+CRING: VGC 1,299,${'0'.repeat(200)}`,
    '+CRING: FAX',
    '+CRING: VGC 00012,4294967595,0,0', '+CRING: VOICE,0',
  ])('announce none as %s', (text) => {
    expect(scripted().send(text).view.limitKmh).toBeUndefined();
  });

  it('announce a broadcast, which is joined as one', () => {
    expect(scripted().send('+CRING: VBC 00012,200,0,3').commands).toContain('AT+CAJOIN=18,200,00012');
  });

  it('give the priority of a waiting call behind a name with commas', () => {
    const { rig, send } = scripted({ 'AT+CLCC': '+CLCC: 1,1,0,0,0\r\nOK' });
    send('+CCWA: "31320078901",129,1,"a,b,1",0,,,2');
    expect(rig.commands).toContain('AT+CHLD=1');
    expect(rig.view).toMatchObject({ priority: 2, otherNumber: '20078901' });
  });

  // 3GPP TS 27.007, 7.26: the set-up of an incoming call is +CUUS1U with message 1. +CUUS1I belongs to one's own call.
  const [RING, CLIP, PRESENTED] = ['+CRING: VOICE,3', '+CLIP: "3138001000",129', '"00050402709810"'];
  it.each([
    [[RING, CLIP, `+CUUS1U: 1,${PRESENTED}`], '20078901'],
    [[`+CUUS1U: 1,${PRESENTED}`, RING, CLIP], '20078901'],
    [[`+CUUS1U: 1,${PRESENTED}`, RING], '20078901'],
    [[RING, CLIP, `+CUUS1U: 2,${PRESENTED}`], '3138001000'],
    [[RING, CLIP, `+CUUS1I: 1,${PRESENTED}`], '3138001000'],
    [[RING, CLIP, '+CUUS1U: 1,"000500"'], '3138001000'],
  ])('[GSMR-I.2.1] name the caller of %j as %s, also at the next ring', (lines, number) => {
    const { rig, send } = scripted();
    expect(send(lines.join('\r\n'), 3).view.otherNumber).toBe(number);
    send(lines.filter((text) => !text.startsWith('+CUUS1')).join('\r\n'));
    expect(rig.view.otherNumber).toBe(number);
  });

  it.each([
    [[RING, CLIP], '20078901'], [[RING, '+CLIP: "3138002000",129'], '3138002000'], [[RING, '+CLIP: "",128'], ''],
  ])('give a waiting caller\'s functional number to that subscriber alone: %j', (lines, number) => {
    const { send } = scripted();
    send(`+CCWA: "3138001000",129,1\r\n+CUUS1U: 1,${PRESENTED}`, 20);
    expect(send(lines.join('\r\n')).view.otherNumber).toBe(number);
  });

  it.each([[true, undefined], [false, 30]])(
    'end an emergency by a normal cause only with NO CARRIER (%s)', (isReleased, limitKmh) => {
      const answers = { 'AT+CEER': '+CEER: "CC",0\r\nOK', 'AT+CALCC=0': '+CALCC: 299,7,17,0,1,0,0\r\nOK' };
      const { rig, send } = scripted(answers);
      expect(rig.view.call).toBe('emergency');
      Object.assign(answers, { 'AT+CALCC=0': 'OK', 'AT+CEER': '+CEER: "CC",16,"normal"\r\nOK' });
      expect(send(isReleased ? 'NO CARRIER' : '', 5).view).toMatchObject({ call: 'none', limitKmh });
    });

  it('never stop the firmware, whatever they and the keys hold', () => {
    const piece = fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.nat().map(String), fc.constantFrom(
      '\r', '\r', ',', '"', 'OK', 'ERROR', 'NO CARRIER', '+CME ERROR:', '+CRING: VGC ', '+CRING: VOICE', '+CALCC:',
      '+CLCC:', '+CUSD: 0,"', '01', '61', '03 ', '##214*', '+CUUS1U: 1,"0005', '+CLIP:', '+CCWA:', '+CEER:', '+CREG: 1',
      '299', '9'.repeat(40)));
    const key = fc.constantFrom(...Object.values(RADIO_KEY_WORDS), '456', '9'.repeat(30));
    fc.assert(fc.property(fc.array(fc.tuple(fc.array(piece), key), { minLength: 40, maxLength: 80 }), (steps) => {
      const { rig, send } = scripted();
      for (const [pieces, stroke] of steps) {
        rig.radio.panel.press(stroke);
        send(pieces.join(''));
      }
      expect(rig.simulation.moment.mode).not.toBe('SF');
    }), { seed: 1, numRuns: 60 });
  });
});

describe('a failing modem', () => {
  it('[GSMR-II.4.1] is reported once when it falls silent, without braking, and is set up again', () => {
    const rig = running().hear({ what: 'modem-silent', for_s: 60 }, 15);
    expect(rig.view.lamps).toEqual(['modem-fault']);
    expect(rig.wait(55).view.lamps).toEqual(['network']);
    expect([rig.count('modem-failed'), rig.interventions]).toEqual([1, []]);
  });

  it.each(['modem-silent', 'modem-errors'])('gets an emergency call through after %s', (what) => {
    const received = standing().hear({ what, for_s: 20 }).hear('emergency-call', 28);
    const made = standing().hear({ what, for_s: 20 }).press('emergency').wait(28);
    expect(received.view).toMatchObject({ call: 'emergency', limitKmh: 30 });
    expect(made.view.call).toBe('emergency');
  });

  it('is noticed to have restarted, and gets its settings and the number back', () => {
    const rig = standing().press(456, 'register').hear('modem-restart', 8).hear('emergency-call', 0.1);
    expect([rig.view.limitKmh, rig.count('modem-ready'), rig.scene.modem.presentation])
      .toEqual([30, 2, '00050402406510']);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])('loses no emergency call and no registration in noise, seed %i', (seed) => {
    const rig = new Rig({ seed, events: [{ at_s: 0, radio: 'modem-noise' }] }).wait(120).hear('call', 20)
      .hear('emergency-call', 15);
    expect(rig.view.limitKmh).toBe(30);
    const endedCount = rig.until(() => rig.view.call === 'emergency', 60).count('call-ended');
    expect(rig.wait(60).view).toMatchObject({ call: 'emergency', registration: 'registered', limitKmh: 30 });
    expect(rig.count('call-ended')).toBe(endedCount);
  });
});

describe('the configuration', () => {
  const scenario = (given) => parseScenario({ vehicle: VEHICLE, line: LINE, max_time_s: 30, ...given });

  it('takes the larger ZBMS module only for a radio', () => {
    expect([{}, { vehicle: { ...VEHICLE, radio: {} } }, { events: [{ at_m: 500, radio: 'emergency-call' }] }]
      .map((given) => systemFor(scenario(given)).product)).toEqual(['zbms', 'zbms-radio', 'zbms-radio']);
  });

  it('without the radio\'s section gives the output of the module without a radio', async () => {
    const plain = scenario({});
    const digests = await Promise.all(['zbms', 'zbms-radio']
      .map(async (product) => (await runScenario(plain, { system: { ...systemFor(plain), product } })).digest));
    expect(digests[1]).toBe(digests[0]);
  });

  it('with a value out of range is a system fault', async () => {
    const plain = scenario({ vehicle: { ...VEHICLE, radio: {} } });
    const vehicle = { ...plain.vehicle, radio: { ...plain.vehicle.radio!, brake_percent: 0 } };
    const configuration = () => addRadioSection(systemFor(scenario({})).configuration(vehicle), vehicle);
    const { events } = await runScenario(plain, { system: { ...systemFor(plain), configuration } });
    expect(events[0]).toMatchObject({ event: 'fault', reason: 'configuration-invalid' });
  });

  it.each([
    [{ radio: 'emergency-cal' }, /emergency-call/],
    [{ radio: { what: 'emergency-call', area: 9 } }, /no radio area 9/],
    [{ radio: { what: 'stop-order', for_s: 1 } }, /no meaning for stop-order/],
    [{ radio_keys: ['tallk'] }, /talk/],
  ])('is not reached by the event %j', (event, message) => {
    expect(() => scenario({ events: [{ at_s: 1, ...event }] })).toThrow(message);
  });
});
