import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { scratch, zbms } from '../support/cli.js';
import { SLOW, key, lacksChromium, lamp, lever, picture, shows, turn, useBrowser } from './browser.js';
import { LINE, attach, example, freeze, skipUntil, startCab, until } from './rig.js';

const firstRun = () => example('first-run/scenario');

async function startUp(page: Page, pressEnter: () => Promise<void>) {
  for (const question of [/^b {2}1$/, /^L +5\d$/, /^v 80$/, /^A {2}C$/]) {
    await shows(page, question);
    await pressEnter();
  }
  await shows(page, /^r/);
  await lamp(page, 'Emergency brake', 'off').waitFor();
}

/** Notes the pitch and wave of each audible oscillator while it sounds. */
function listen(page: Page) {
  return page.evaluate(() => {
    const sounding = (globalThis.sounding = new Map());
    const { start, stop } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function () {
      if (this.frequency.value > 20) sounding.set(this, { wave: this.type, hz: this.frequency.value });
      start.call(this);
    };
    OscillatorNode.prototype.stop = function () {
      sounding.delete(this);
      stop.call(this);
    };
  });
}
const heard = (page: Page) => page.evaluate(() =>
  [...globalThis.sounding].filter(([node]) => node.context.state === 'running').map(([, tone]) => tone));

describe.skipIf(lacksChromium('the tests of the cab page'))('the ZBMS cab in Chromium', SLOW, () => {
  const open = useBrowser();

  it('starts up, overspeeds, brakes, is reset with Reset and Enter, and saves a drive that replays', async () => {
    const cab = await startCab();
    const page = await open(cab.url);
    await turn(page, 'Cab', 'A');
    await startUp(page, () => key(page, 'Enter').click());
    await page.getByRole('combobox', { name: 'Fault' }).selectOption('service-brake-fails');
    await page.getByRole('button', { name: 'Inject' }).click();
    await turn(page, 'Pace', '5×');
    await lever(page, 100);
    await lamp(page, 'Emergency brake', 'on').waitFor();
    await page.getByText('♪ Buzzer').waitFor();
    await lever(page, -100);
    await until(() => page.getByRole('meter', { name: 'Speedometer' }).getAttribute('aria-valuenow')).toBe('0');
    const restS = cab.world().timeS;
    await until(() => cab.world().timeS).toBeGreaterThan(restS + 3);
    await key(page, 'Reset').click();
    await lamp(page, 'Enter', 'on').waitFor();
    expect(await lamp(page, 'Emergency brake', 'on').count()).toBe(1);
    await key(page, 'Enter').click();
    await lamp(page, 'Emergency brake', 'off').waitFor();
    const interventions = cab.world().events.map(({ event }) => event).filter((event) => /warning|brake$/.test(event));
    expect(interventions.slice(0, 3)).toEqual(['warning', 'service-brake', 'emergency-brake']);
    await until(() => page.getByRole('log', { name: 'Events' }).textContent()).toContain('Emergency brake');

    await turn(page, 'Pace', 'Pause');
    await page.getByText('Paused').waitFor();
    const [download] =
      await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: 'Save drive' }).click()]);
    const saved = scratch()('drive.yaml');
    await download.saveAs(saved);
    const { passed, events, digest } = JSON.parse(zbms('run', saved, '--json').stdout);
    expect({ passed, events, digest })
      .toEqual({ passed: true, events: cab.world().events, digest: cab.pacer.drive.digest.hex() });

    await page.getByRole('button', { name: 'Restart' }).click();
    await page.getByText('Turn the cab switch to begin.').waitFor();
    await until(() => page.getByRole('log', { name: 'Events' }).textContent()).not.toContain('Emergency brake');
  });

  it('[ZBMS-17.3.5.1] has the keys, lamps and colours of the annex, and no isolation switch on the desk', async () => {
    const cab = await startCab({ line: { ...LINE, point_sections: [{ from_m: 0, to_m: 6000 }] } });
    const page = await open(`${cab.url}/driver`);
    const colourOf = (name: string) => lamp(page, name, 'on')
      .evaluate((light) => getComputedStyle(light).backgroundColor);
    const hueOf = async (name: string) => {
      const [red, green, blue] = (await colourOf(name)).match(/\d+/g).map(Number);
      return red < 200 || blue > 80 ? 'other' : green < 80 ? 'red' : green > 180 ? 'yellow' : 'other';
    };
    for (const name of ['Test', 'Reset', 'Release', 'Shunting', 'Up', 'Down', 'Enter']) {
      const face = await key(page, name)
        .evaluate((one) => [getComputedStyle(one).backgroundColor, one.textContent, one.children.length]);
      expect(face).toEqual(['rgb(255, 255, 255)', ...(name === 'Test' || name === 'Reset' ? [name, 0] : ['', 1])]);
    }
    expect(await page.getByRole('status', { name: 'Display' }).locator('span').count()).toBe(4);
    expect(await page.getByText(/isolation/i).count()).toBe(0);

    await turn(page, 'Cab', 'A');
    expect(await hueOf('Enter')).toBe('yellow');
    await key(page, 'Shunting').click();
    await shows(page, 'П 30');
    expect(await hueOf('Shunting')).toBe('yellow');
    await key(page, 'Shunting').click();
    await lamp(page, 'Shunting', 'off').waitFor();
    await key(page, 'Test').click();
    expect(await hueOf('Emergency brake')).toBe('red');
    for (const name of ['Reset', 'Enter']) await key(page, name).click();
    await lamp(page, 'Emergency brake', 'off').waitFor();

    cab.pacer.drive.act({ signal: 'B', aspect: 'stop' });
    cab.pacer.drive.act({ driver: { style: 'careful', reverse: false, omits: ['acknowledge'] } });
    await skipUntil(cab, () => cab.events().includes('warning signal-warning'));
    expect(await hueOf('Warning')).toBe('yellow');
    await key(page, 'Acknowledge').click();
    await until(cab.events).toContain('driver acknowledged');

    cab.pacer.isPaused = false;
    cab.pacer.drive.act({ fault: 'corrupt-frame' });
    await shows(page, /^E4\d\d$/);
    await until(() => hueOf('Fault')).toBe('yellow');
    await lamp(page, 'Fault', 'off').waitFor();
    await lamp(page, 'Fault', 'on').waitFor();
  });

  it('is driven by keyboard alone, with a sound for the change-over that is not the buzzer', async () => {
    const cab = await startCab({ ...firstRun(), start: { at_m: 1050 } });
    const page = await open(`${cab.url}/driver`);
    await listen(page);
    await page.getByRole('group', { name: 'Cab' }).getByRole('button', { name: 'A' }).press('Enter');
    await page.getByRole('slider').focus();
    await startUp(page, () => page.keyboard.press('Enter'));
    await page.keyboard.press('t');
    await until(() => heard(page)).toHaveLength(1);
    const [buzzer] = await heard(page);
    for (const shortcut of ['r', 'Enter']) await page.keyboard.press(shortcut);
    await until(() => heard(page)).toEqual([]);
    cab.pacer.isPaused = true;
    for (const [shortcut, position] of [['x', 0], ['w', 0.1], ['w', 0.2], ['s', 0.1]] as const) {
      await page.keyboard.press(shortcut);
      await until(() => cab.world().train.lever).toBe(position);
    }

    cab.pacer.drive.act({ driver: { style: 'careful', reverse: false, omits: ['change-over'] } });
    await skipUntil(cab, () => cab.events().some((event) => event.endsWith('change-over-requested')));
    freeze(cab);
    await until(() => heard(page)).toHaveLength(1);
    await page.getByText('♪ Change over').waitFor();
    const [changeOver] = await heard(page);
    await page.getByRole('button', { name: 'Rack' }).press('Space');
    expect(changeOver.wave).not.toBe(buzzer.wave);
    expect(buzzer.hz / changeOver.hz).toBeGreaterThan(1.5);
    await until(() => cab.pacer.drive.isInputWaiting).toBe(true);
    await skipUntil(cab, () => cab.world().output.sounds === 0);
    freeze(cab);
    await page.getByText('♪ Change over').waitFor({ state: 'hidden' });
    await until(() => heard(page)).toEqual([]);
    expect(cab.events()).toContain('driver regime-changed');
  });

  it.each([['wide', 1024, 768], ['upright', 768, 1024]])('works by touch, %s', async (_, width, height) => {
    const cab = await startCab(firstRun());
    const page = await open(`${cab.url}/driver`, { viewport: { width, height }, hasTouch: true, isMobile: true });
    await page.getByRole('group', { name: 'Cab' }).getByRole('button', { name: 'A' }).tap();
    await startUp(page, () => key(page, 'Enter').tap());
    await page.getByRole('slider').tap({ position: { x: 26, y: 3 } });
    await until(() => cab.world().train.lever).toBe(1);
    for (const control of await page.getByRole('button').all()) {
      const box = await control.boundingBox();
      expect(Math.min(box.width, box.height)).toBeGreaterThanOrEqual(44);
      expect([box.x + box.width <= width, box.y + box.height <= height]).toEqual([true, true]);
    }
  });

  it('shows the instructor the curves and the confidence interval, and switches signals', async () => {
    const cab = await startCab(firstRun());
    const page = await open(cab.url);
    await turn(page, 'Driver', 'Careful');
    await until(() => cab.pacer.drive.driver).toBe('careful');
    const { drive } = cab.pacer;
    await turn(page, 'Pace', 'Pause');
    await page.getByText('Paused').waitFor();
    await turn(page, 'Cab', 'A');
    await until(() => drive.cab).toBe('a');
    await skipUntil(cab, () => cab.world().train.frontM >= 2400);
    drive.act({ driver: { hold_kmh: 75, reverse: false, omits: [] } });
    await skipUntil(cab, () => cab.world().train.frontM >= 3690);
    await lamp(page, 'Emergency brake', 'on').waitFor();
    const aheadM = (3800 - cab.world().train.frontM).toFixed(0);
    await page.getByText(`Signal Unterbach entry: stop, in ${aheadM} m`).waitFor();
    const legend = await page.locator('.legend > div').allTextContents();
    const [, ...curvesKmh] = legend.map((text) => Number(text.split(' ')[1]));
    expect(curvesKmh).toEqual([...curvesKmh].sort((a, b) => a - b));
    expect(curvesKmh[3]).toBeLessThan(75);
    expect(await page.evaluate(() => document.querySelector('.holds').getBoundingClientRect().width))
      .toBeGreaterThan(10);
    if (process.env.ZBMS_SCREENSHOTS) {
      await turn(page, 'Pace', '1×');
      await page.getByText('Paused').waitFor({ state: 'hidden' });
      await picture(page, 'cab');
      await turn(page, 'Pace', 'Pause');
    }
    await turn(page, 'Signal Unterbach entry', 'Proceed');
    await page.getByText(/^Signal Unterbach entry: proceed/).waitFor();
  });

  it('[ZBMS-17.10.1.1] takes its display from the TCP interface, and gives way to another', async () => {
    const cab = await startCab();
    const page = await open(cab.url);
    await turn(page, 'Cab', 'B');
    await shows(page, 'b  1');
    expect((await attach(cab, 'b')).errors()).toEqual(['cab-taken']);
    const own = await attach(cab, 'b', { replace: true });
    await shows(page, /^ {4}$/);
    own.tap('up');
    await page.getByRole('button', { name: 'Use this page instead' }).click();
    await shows(page, 'b  2');
    await until(own.errors).toEqual(['replaced']);
  });

  it("keeps users' text as text, and says when the server has gone", async () => {
    const name = '<img src=x onerror=alert(1)>&amp;';
    const cab = await startCab({ name, line: { ...LINE, signals: [{ name, at_m: 200 }] } });
    const page = await open(cab.url);
    await turn(page, `Signal ${name}`, 'Stop');
    await page.getByText(`Signal ${name}: stop, in 100 m`).waitFor();
    await page.getByText(`signal: ${name}, aspect: stop`).waitFor();
    expect([await page.getByRole('heading', { level: 1 }).textContent(), await page.locator('img').count()])
      .toEqual([name, 0]);
    await page.getByRole('combobox', { name: 'Fault' }).selectOption('slip');
    await page.getByLabel('Percent').fill('500');
    // The refusal goes away by itself, so it is asked for until it has been read.
    await until(async () => {
      await page.getByRole('button', { name: 'Inject' }).click();
      return page.getByRole('alert').textContent();
    }).toMatch(/percent.*100/);
    cab.pacer.stop();
    await until(() => page.getByRole('alert').textContent()).toContain('is lost');
  });
});
