import { describe, expect, it } from 'vitest';
import { Key } from '../../host/generated/frames.js';
import { SLOW, key, lacksChromium, lamp, lever, picture, shows, turn, useBrowser } from './browser.js';
import { example, expectReplay, skipUntil, startCab, until } from './rig.js';

describe.skipIf(lacksChromium('the tests of the Italian cabs'))('SCMT and SSC in Chromium', SLOW, () => {
  const open = useBrowser();

  it('takes the train data of SCMT digit by digit, and sounds the alarm while the pedal is lifted', async () => {
    const cab = await startCab({ system: 'scmt' });
    const page = await open(cab.url);
    await turn(page, 'Cab', 'A');
    await shows(page, 'N1-0');
    await page.getByText('Train number, digit 1 of 5').waitFor();
    // Train 10009, then the brake model, length, top speed and banking as proposed.
    for (const shortcut of ['ArrowUp', ...Array(4).fill('Enter'), 'ArrowDown', ...Array(10).fill('Enter')]) {
      await page.keyboard.press(shortcut, { delay: 25 });
    }
    await page.getByText('2 10009 01 registered').waitFor();
    await lever(page, 30);
    await until(() => cab.world().train.lever).toBe(0.3);
    await skipUntil(cab, () => cab.world().train.speedMs > 6);
    expect(cab.events()).not.toContain('warning vigilance');
    await lamp(page, 'SCMT', 'on').waitFor();

    await lever(page, 0);
    await page.keyboard.down('v');
    await until(() => cab.world().cabs.held).toEqual([0, 0]);
    await skipUntil(cab, () => cab.events().includes('warning vigilance'));
    await lamp(page, 'Vigilance', 'on').waitFor();
    await page.getByText('♪ Vigilance').waitFor();
    await page.keyboard.up('v');
    await lamp(page, 'Vigilance', 'off').waitFor();
    expect(cab.world().cabs.held).toEqual([Key.Vigilance, 0]);
    await expectReplay(cab);
  });

  it('shows the RSC codes, and takes the keys that switch RSC and acknowledge a code', async () => {
    const cab = await startCab(example('italy/scmt'));
    const page = await open(cab.url);
    const { drive } = cab.pacer;
    drive.act({ cab: 'a', driver: { style: 'careful', reverse: false, omits: ['change-over', 'acknowledge'] } });
    await skipUntil(cab, () => cab.world().train.frontM > 6000 && cab.world().output.sounds !== 0);
    await page.getByText('Switch RSC.').waitFor();
    await key(page, 'RSC').click();
    await until(cab.events).toContain('driver rsc-switched');
    const send = async (code: string) => {
      await page.getByRole('combobox', { name: 'Track code' }).selectOption(code);
      await page.getByRole('button', { name: 'Send track code' }).click();
      await page.getByText(`italy: code ${code}`).waitFor();
      const { length } = cab.events();
      await skipUntil(cab, () => cab.events().slice(length).some((event) => event.endsWith('code-changed')));
    };
    await send('270**');
    for (const name of ['RSC', 'Code 270', 'Two stars']) await lamp(page, name, 'on').waitFor();
    await send('180*');
    for (const name of ['Code 180', 'One star', 'Warning']) await lamp(page, name, 'on').waitFor();
    await picture(page, 'cab-scmt');
    await key(page, 'Acknowledge').click();
    await lamp(page, 'Warning', 'off').waitFor();
    expect(cab.events()).toContain('driver code-acknowledged');
  });

  it('flashes DGN and names the restart procedure when SSC loses a point, and re-arms', async () => {
    const cab = await startCab(example('italy/ssc'));
    const page = await open(`${cab.url}/driver`, { viewport: { width: 1180, height: 820 } });
    cab.pacer.drive.act({ cab: 'a', driver: { style: 'careful', reverse: false, omits: ['reset'] } });
    await skipUntil(cab, () => cab.events().includes('emergency-brake point-lost') && cab.world().train.speedMs === 0);
    cab.pacer.isPaused = false;
    await shows(page, 'PI-b');
    await page.getByText(/^Information point lost\. .*departure signal in a station in service/).waitFor();
    await lamp(page, 'Re-arm', 'on').waitFor();
    for (const state of ['on', 'off', 'on'] as const) await lamp(page, 'DGN', state).waitFor();
    await picture(page.getByRole('group', { name: 'Train protection' }), 'cab-ssc');
    await key(page, 'Reset').click();
    await lamp(page, 'Emergency brake', 'off').waitFor();
    expect(await key(page, 'RSC').count()).toBe(0);
  });

  it('lets the instructor declare the protection failed', async () => {
    const cab = await startCab({ system: 'scmt' });
    const page = await open(`${cab.url}/instructor`);
    cab.pacer.drive.act({ cab: 'a', driver: 'careful' });
    await skipUntil(cab, () => cab.world().train.frontM > 1500);
    await page.getByText('Running on with failed protection').click();
    for (const name of ['RSC failed', 'Protection failed', 'Second person']) {
      await turn(page, name, 'On');
      await page.getByRole('group', { name }).getByRole('button', { name: 'On', pressed: true }).waitFor();
    }
    expect(cab.pacer.drive.toYaml()).toContain('failed: [ protection, rsc ]');
    await expectReplay(cab);
  });
});
