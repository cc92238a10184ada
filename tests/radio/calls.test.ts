// Calls, priorities and push-to-talk.
import { describe, expect, it } from 'vitest';
import { Cab, InputMessage, Sound } from '../../host/generated/frames.js';
import { RadioKey } from '../../host/generated/radio.js';
import { radioSettings } from '../../host/railway/radio-keys.js';
import { Controller } from '../../host/simulator/radio/controller.js';
import { Network } from '../../host/simulator/radio/network.js';
import { LINE, running, standing } from './rig.js';

const TRAIN = '20078901';
const inCall = (priority = 3) => standing().hear({ what: 'call', from: TRAIN, priority }).press('call');

describe('a call with one party', () => {
  it('[GSMR-I.2.1] rings, shows the caller\'s functional number, and is answered and ended', () => {
    const rig = standing().hear({ what: 'call', from: TRAIN });
    expect(rig.sounds(Sound.RadioRing)).toBe(true);
    expect(rig.view).toMatchObject({ call: 'none', otherNumber: TRAIN, lamps: ['network', 'ringing'] });
    expect(rig.press('call').view).toMatchObject({ call: 'one-to-one', otherNumber: TRAIN, lamps: ['network'] });
    expect(rig.hear('call-end').view).toMatchObject({ call: 'none', otherNumber: '' });
  });

  it('is rejected, or stops ringing when the caller gives up', () => {
    const rig = standing().hear('call').press('hang-up');
    expect([rig.mobile.incoming, rig.view.lamps]).toEqual([undefined, ['network']]);
    expect(rig.hear('call').hear('call-end', 9).view.lamps).toEqual(['network']);
  });

  it.each(['2 00789 01', '313 2 00789 01'])(
    '[GSMR-II.2.1] [GSMR-II.3.6] reaches the driver of a train by %s', (number) => {
      const rig = standing();
      rig.scene.network.holders.set(TRAIN, '3138000789');
      expect(rig.press(number, 'call').view.lamps).toContain('calling');
      expect(rig.commands).toContain('ATD*753#20078901;');
      expect(rig.wait(3).view).toMatchObject({ call: 'one-to-one', otherNumber: TRAIN, entry: '', lamps: ['network'] });
    });

  it('[GSMR-II.2.1] dials a subscriber\'s number whole, and reports that nobody has it', () => {
    const rig = standing().press('3138000111', 'call');
    expect(rig.commands).toContain('ATD*753#3138000111;');
    expect([rig.count('call-failed'), rig.view.call]).toEqual([1, 'none']);
  });

  it('[GSMR-III.5.4] reaches the controller with one key', () => {
    expect(standing().press('controller').wait(3).view).toMatchObject({ call: 'one-to-one', otherNumber: '1200' });
  });

  it('is dropped if the driver hangs up while it is being dialled', () => {
    const rig = standing().do({ radio_keys: ['controller'] }, 0.2).press('hang-up');
    expect([rig.mobile.call, rig.view.call]).toEqual([undefined, 'none']);
  });

  it('is not made from the other cab, and an entry has a limit', () => {
    const rig = standing();
    rig.world.input.send(InputMessage.RadioKeys, Cab.B, Uint8Array.of(RadioKey.Emergency));
    expect(rig.press('1234567890'.repeat(3)).view).toMatchObject({ call: 'none', entry: '12345678901234567890123' });
    expect(rig.press('clear').view.entry).toBe('');
  });
});

describe('priorities', () => {
  it.each([
    ['a call with one party', () => inCall(1)],
    ['a group call', () => standing().hear({ what: 'group-call', priority: 1 })],
    ['a group call in which the driver talks', () => standing().hear('group-call').press('talk')],
  ])('[GSMR-II.5.2] [GSMR-III.1.2] an emergency call closes %s', (_name, begin) => {
    const rig = begin().hear('emergency-call');
    expect([rig.view.call, rig.count('call-pre-empted'), rig.mobile.call]).toEqual(['emergency', 1, undefined]);
    expect(rig.mobile.group?.group).toBe(299);
  });

  it('[GSMR-II.5.1] a higher call takes the place of a lower one, and an equal one waits', () => {
    const rig = inCall(3).hear({ what: 'call', from: '20011101', priority: 3 }, 4);
    expect(rig.view.otherNumber).toBe(TRAIN);
    expect(rig.hear({ what: 'call', priority: 2 }).view).toMatchObject({ priority: 2, otherNumber: '701' });
    expect(rig.hear({ what: 'group-call', priority: 2 }, 4).view.call).toBe('one-to-one');
    expect(rig.hear('call-end', 4).view.call).toBe('group');
    expect(rig.hear({ what: 'call', priority: 1 }).view)
      .toMatchObject({ call: 'one-to-one', priority: 1, otherNumber: '701' });
  });

  it('[GSMR-II.5.2] nothing takes the place of an emergency call', () => {
    const rig = standing().hear('emergency-call').hear({ what: 'call', priority: 1 })
      .hear({ what: 'group-call', priority: 1 });
    rig.press('call').press('controller').press('group').wait(5);
    expect([rig.view.call, rig.count('call-refused'), rig.sounds(Sound.RadioRing)]).toEqual(['emergency', 3, false]);
  });

  it('[GSMR-II.5.2] the driver\'s emergency call closes the call in progress', () => {
    const rig = inCall(1).press('emergency');
    expect([rig.view.call, rig.mobile.call]).toEqual(['emergency', undefined]);
  });
});

describe.each(['emergency-call', 'group-call'])('push-to-talk in %s', (call) => {
  it('[GSMR-III.4.1] [GSMR-IV.1.2] gives the channel with a tone and a lamp for as long as the key is held', () => {
    const rig = standing().hear(call).do({ radio_keys: ['talk'] }, 0);
    rig.until(() => rig.sounds(Sound.TalkPermitted), 1).wait(20);
    expect(rig.view.lamps).toContain('talking');
    expect(rig.mobile.group?.talker).toBe(rig.mobile);
    expect(rig.press('listen').view.lamps).toContain('channel-free');
    expect(rig.mobile.group?.talker).toBeUndefined();
  });

  it('[GSMR-III.4.2] needs a new press after the channel was busy', () => {
    const rig = standing().hear(call).hear({ what: 'other-talks', for_s: 5 }).press('talk');
    expect([rig.count('channel-busy'), rig.view.lamps]).toEqual([1, ['network', 'loudspeaker']]);
    expect(rig.wait(10).press('talk').view.lamps).toEqual(['network', 'loudspeaker', 'channel-free']);
    expect(rig.press('listen', 'talk').view.lamps).toContain('talking');
  });
});

describe('a group call', () => {
  it('[GSMR-IV.1.1] is made with one key, imposes nothing and is closed by the controller', () => {
    const rig = standing().press('group');
    expect(rig.commands).toContain('ATD*17*752#200;');
    expect(rig.view).toMatchObject({ call: 'group', area: 1, limitKmh: undefined });
    expect(rig.hear('group-end').view.call).toBe('none');
  });

  it('[GSMR-IV.1.2] is joined and left as the train moves', () => {
    const line = { ...LINE,
      radio_areas: [{ from_m: 0, area: 1 }, { from_m: 2500, area: 2 }, { from_m: 3000, area: 3 }] };
    const rig = running({ line }).hear({ what: 'group-call', area: 2 });
    expect([2450, 2550, 3050].map((atM) => rig.runTo(atM).view.call)).toEqual(['none', 'group', 'none']);
    expect(rig.speedKmh).toBeGreaterThan(90);
  });

  it('stays left once the driver has left it, but the next is joined', () => {
    const rig = standing().hear('group-call').press('hang-up').wait(10);
    expect(rig.view.call).toBe('none');
    expect(rig.hear('group-end', 3).hear('group-call').view.call).toBe('group');
  });
});

describe('the simulated controller', () => {
  function twoEmergencies() {
    const network = new Network(radioSettings.parse({}));
    const heard: string[] = [];
    const [controller, driver] = [new Controller(network), { isController: false, hear: (words) => heard.push(words) }];
    const [first, second] = [1, 2].map((area) => network.open(area, 299, 0, driver)!);
    return { controller, driver, first: first!, second: second!, heard };
  }

  it('[GSMR-III.1.3] [GSMR-III.3.2] keeps the first emergency call and is shown the second with its area', () => {
    const { controller, first, second } = twoEmergencies();
    expect([controller.call, controller.waiting.map(({ area }) => area)]).toEqual([first, [2]]);
    controller.close(first);
    expect(controller.call).toBe(second);
  });

  it('[GSMR-III.4.4] speaks while a driver holds the channel, which another driver cannot', () => {
    const { controller, first, heard } = twoEmergencies();
    const other = { isController: false };
    first.members.add(other);
    expect([first.requestChannel(other), first.say(other, 'stop'), first.say(controller, 'stop')])
      .toEqual([false, false, true]);
    expect(heard).toEqual(['stop']);
  });
});
