import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { Status } from '../../host/generated/frames.js';
import { SLOW, key, lacksChromium, lamp, lever, picture, turn, useBrowser } from './browser.js';
import { VEHICLE, attach, expectReplay, skipUntil, startCab, until } from './rig.js';

const TEXT = 'Wärter Müller meldet: Weiche 7 ist frei.';

const scenario = (etcs: object) => ({
  name: 'Level 2 to a signal at stop', system: 'etcs', vehicle: { ...VEHICLE, length_m: 200, max_speed_kmh: 160 },
  start: { at_m: 300 },
  line: {
    length_m: 8000, speed_limits: [{ from_m: 0, kmh: 120 }], etcs,
    signals: [{ name: 'A', at_m: 400 }, { name: 'B', at_m: 2500 }, { name: 'C', at_m: 5000, aspect: 'stop' }],
  },
});

const status = (page: Page, name: string) => until(() => page.getByRole('status', { name, exact: true }).textContent());

async function type(page: Page, label: string, text: string) {
  const field = page.getByRole('spinbutton', { name: label });
  await field.fill(text);
  await field.press('Enter');
}

describe.skipIf(lacksChromium('the tests of the ETCS display'))('ETCS in Chromium', SLOW, () => {
  const open = useBrowser();

  it('starts a mission, shows the target and 40 characters of text, and acknowledges a trip', async () => {
    const cab = await startCab(scenario({ level: 2, texts: [{ at_m: 3900, text: TEXT, for_s: 300, confirm: 'yes' }] }));
    const page = await open(cab.url);
    await turn(page, 'Pace', '5×');
    await turn(page, 'Cab', 'A');
    await type(page, 'Driver ID', '4711');
    await key(page, 'Level 2').click();
    await key(page, 'Call').click();
    await type(page, 'Length m', '210');
    await until(() => page.getByRole('spinbutton', { name: 'Length m' }).inputValue()).toBe('210');
    await key(page, 'Confirm').click();
    await type(page, 'Train number', '831');
    await key(page, 'Start').click();
    await status(page, 'Acknowledgement').toBe('Acknowledge mode SR');
    await key(page, 'Acknowledge').click();
    await status(page, 'Mode').toBe('SR');
    await status(page, 'Level').toBe('L2');
    await status(page, 'Remarks').toBe('RBC connected');
    expect(cab.world().events.filter(({ reason }) => reason === 'running-number')).toMatchObject([{ detail: 831 }]);

    cab.pacer.drive.act({ driver: { hold_kmh: 115, reverse: false, omits: ['acknowledge'] } });
    await skipUntil(cab, () => cab.world().train.frontM > 3950);
    await status(page, 'Mode').toBe('FS');
    await status(page, 'Text').toBe(TEXT);
    await status(page, 'Acknowledgement').toBe('Acknowledge text');
    expect(TEXT).toHaveLength(40);
    const line = page.getByRole('status', { name: 'Text', exact: true });
    expect(await line.evaluate((one) => [one.scrollWidth - one.clientWidth, one.scrollHeight - one.clientHeight]))
      .toEqual([0, 0]);
    await skipUntil(cab, () => cab.world().train.frontM > 4250);
    await page.getByRole('img', { name: /^Target in 7[0-4]\d m$/ }).waitFor();
    await page.getByText(/^permitted \d+ · target 0/).waitFor();
    expect(await page.getByRole('meter', { name: 'Speedometer' }).getAttribute('aria-valuenow')).toMatch(/^11[456]$/);
    await picture(page, 'cab-etcs');
    await key(page, 'Acknowledge').click();
    await status(page, 'Acknowledgement').toBe('');

    await page.getByRole('button', { name: 'Send', exact: true }).click();
    await lever(page, -100);
    await page.getByText('etcs: rbc emergency-stop').waitFor();
    await skipUntil(cab, () => (cab.world().output.status & Status.Standstill) !== 0);
    cab.pacer.isPaused = false;
    await status(page, 'Acknowledgement').toBe('Acknowledge trip');
    await lamp(page, 'Emergency brake', 'on').waitFor();
    await page.keyboard.press('q');
    await status(page, 'Mode').toBe('PT');
    await expectReplay(cab);
  });

  it("fits a tablet, says why train data are refused, and shows the unit's own again", async () => {
    const cab = await startCab(scenario({}));
    const page =
      await open(`${cab.url}/driver`, { viewport: { width: 1024, height: 768 }, hasTouch: true, isMobile: true });
    cab.pacer.drive.act({ cab: 'a' });
    await type(page, 'Driver ID', '1');
    await key(page, 'Level 1').tap();
    await page.getByRole('combobox', { name: 'Category' }).selectOption('N');
    await key(page, 'Enter').tap();
    await status(page, 'Reason').toMatch(/not authorised/);
    expect(await page.getByRole('combobox', { name: 'Category' }).inputValue()).not.toBe('N');
    const { y, height } = await page.getByRole('group', { name: 'Cab', exact: true }).boundingBox();
    expect(y + height).toBeLessThanOrEqual(768);
  });
});

describe('ETCS over the display interface', () => {
  it('checks requests and train data, and takes them from the occupied cab alone', async () => {
    const cab = await startCab(scenario({}));
    cab.pacer.drive.act({ cab: 'a' });
    const [a, b] = [await attach(cab, 'a'), await attach(cab, 'b')];
    await until(() => a.state()?.etcs?.prompt).toBe('driver-id');
    b.send({ type: 'request', action: 'driver-id', value: 7 });
    const malformed = [
      { type: 'request', action: 'isolate' }, { type: 'request', action: 'driver-id', value: 2 ** 32 + 7 },
      { type: 'request', action: 'level', value: 0.5 }, { type: 'train-data', length_m: 0 },
      { type: 'train-data', rbc: 'revoke-stops' },
    ];
    malformed.forEach(a.send);
    a.send({ type: 'request', action: 'driver-id', value: 100_000_000 });
    await until(() => a.state().etcs.reason).toMatch(/out of range/);
    expect([a.errors(), b.errors(), b.state().etcs])
      .toEqual([malformed.map(() => 'malformed'), ['not-active'], undefined]);
    expect(a.state().etcs).toMatchObject({ prompt: 'driver-id', driver_id: 0, offered_levels: [0, 1, 2] });
    a.send({ type: 'request', action: 'driver-id', value: 9 });
    await until(() => a.state().etcs).toMatchObject({ prompt: 'level', driver_id: 9 });
    await expectReplay(cab);
  });
});
