import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { SLOW, lacksChromium, picture, turn, useBrowser } from './browser.js';
import { VEHICLE, attach, expectReplay, freeze, skipUntil, startCab, until } from './rig.js';

const WITH_RADIO = { vehicle: { ...VEHICLE, radio: {} } };

const radio = (page: Page) => page.getByRole('group', { name: 'Cab radio' });
const says = (page: Page, text: string | RegExp) => until(() => radio(page).locator('.screen').textContent())
  .toMatch(text);

async function press(page: Page, ...names: string[]) {
  for (const name of names) await radio(page).getByRole('button', { name, exact: true }).click();
}

describe.skipIf(lacksChromium("the tests of the radio's panel"))('the cab radio in Chromium', SLOW, () => {
  const open = useBrowser();

  it("registers, joins the instructor's emergency call, talks, stops and takes down the authorisation", async () => {
    const cab = await startCab(WITH_RADIO);
    const page = await open(cab.url);
    const play = async (word: string) => {
      await page.getByRole('combobox', { name: 'Radio event' }).selectOption(word);
      await page.getByRole('button', { name: 'Play' }).click();
    };
    await turn(page, 'Pace', '5×');
    await turn(page, 'Cab', 'A');
    await says(page, 'Type the train number');
    await press(page, '4', '5', '6', 'Register');
    await says(page, '2 00456 01 registered');

    await page.getByRole('button', { name: 'Emergency call' }).click();
    await says(page, /Emergency call, area 1.*At most 30 km\/h/);
    await page.keyboard.down('p');
    await says(page, ': speak');
    await page.keyboard.up('p');
    await says(page, ': channel free');
    // The words go away after a while, so the clock stands until they are read.
    cab.pacer.isPaused = true;
    await play('stop-order');
    await page.getByText('radio: stop-order').waitFor();
    await skipUntil(cab, () => cab.pacer.drive.journal.speech !== undefined);
    freeze(cab);
    await page.getByText('Controller: “Stop your train.”').waitFor();
    await picture(page.getByRole('region', { name: "Driver's desk" }), 'cab-radio');
    await turn(page, 'Pace', '5×');
    await press(page, 'Stop order');
    await says(page, 'Stop, and wait');
    await play('restart-order');
    await press(page, '7', 'Restart order');
    await says(page, 'Read the order back');
    await press(page, 'Read back', '1', '2', 'Control number');
    await says(page, 'At most 30 km/h');
    expect(cab.world().events.find(({ reason }) => reason === 'restart-authorised').detail).toBe(12);
    await page.getByRole('button', { name: 'End emergency' }).click();
    await says(page, /^2 00456 01 registered$/);
    await expectReplay(cab);
  });
});

describe('the cab radio over the display interface', () => {
  it('gives the channel back when a display vanishes with push-to-talk down', async () => {
    const cab = await startCab(WITH_RADIO);
    cab.pacer.rate = 10;
    cab.pacer.drive.act({ cab: 'a' });
    const [display, other] = [await attach(cab, 'a'), await attach(cab, 'b')];
    await until(() => display.state()?.radio?.lamps).toContain('network');
    display.tap('radio-emergency');
    await until(() => display.state().radio).toMatchObject({ call: 'emergency', area: 1, priority: 0 });
    display.send({ type: 'keys', held: ['radio-talk'] });
    await until(() => display.state().radio.lamps).toContain('talking');
    expect(other.state().radio).toBeUndefined();
    display.socket.resetAndDestroy();
    await until(() => cab.pacer.drive.radio.panel.view.lamps).toContain('channel-free');
  });
});
