// Real Chromium for the cab's page. ZBMS_CHROMIUM names it where it is not on PATH.
// With ZBMS_SCREENSHOTS=docs/images, the tests renew the pictures of the manual.
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findProgram, lacksPrograms } from '../support/needs.js';
import { PATIENCE_MS, until } from './rig.js';

const executablePath = process.env.ZBMS_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome'].map(findProgram).find((path) => path !== undefined);
const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update',
  '--disable-sync'];

export const lacksChromium = (tests: string) => executablePath === undefined && lacksPrograms(tests, 'chromium');

/** For `describe`. */
export const SLOW = { timeout: 600_000 };

/** Call inside `describe`. Each page fails its test on a script error or a request to another address. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath, args: FLAGS })));
  afterAll(() => browser.close());
  return async (url: string, options: BrowserContextOptions = {}) => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 860 }, ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content Security Policy/i.test(message.text()) && problems.push(message.text()));
    page.on('request', (request) => request.url().startsWith(new URL('/', url).href) || problems.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    await page.getByRole('main').waitFor();
    return page;
  };
}

export const key = (page: Page, name: string) =>
  page.getByRole('group', { name: 'Train protection' }).getByRole('button', { name, exact: true });

export const turn = (page: Page, name: string, to: string) =>
  page.getByRole('group', { name, exact: true }).getByRole('button', { name: to, exact: true }).click();

export const lamp = (page: Page, name: string, state: 'on' | 'off') =>
  page.getByRole('img', { name: `${name} lamp ${state}`, exact: true });

export const shows = (page: Page, text: string | RegExp) =>
  until(() => page.getByRole('status', { name: 'Display' }).textContent()).toMatch(text);

export const lever = (page: Page, percent: number) => page.getByRole('slider', { name: 'Traction and brake lever' })
  .fill(`${percent}`);

export async function picture(subject: Page | Locator, name: string) {
  if (process.env.ZBMS_SCREENSHOTS) await subject.screenshot({ path: `${process.env.ZBMS_SCREENSHOTS}/${name}.png` });
}
