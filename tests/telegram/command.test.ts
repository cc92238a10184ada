import { describe, expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { readText } from '../../host/files/text.js';
import { noise } from '../../host/protocol/telegram/air-gap.js';
import { hexOf, inverted, repeated } from '../../host/protocol/telegram/bits.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import { packBaliseTelegram } from '../../host/protocol/telegram/telegram.js';
import { scratch, zbms } from '../support/cli.js';

const LINK = { D_LINK: 500, Q_NEWCOUNTRY: 0, NID_BG: 8, Q_LINKORIENTATION: 1, Q_LINKREACTION: 0, Q_LOCACC: 2 };
const USER = packBaliseTelegram({ NID_C: 453, NID_BG: 7 }, [
  { NID_PACKET: 5, Q_DIR: 1, Q_SCALE: 1, ...LINK, links: [{ ...LINK, Q_NEWCOUNTRY: 1, NID_C: 9 }] },
  { NID_PACKET: 44, Q_DIR: 2, NID_XUSER: 77, DATA: '0011' },
  { NID_PACKET: 42, Q_DIR: 0, Q_RBC: 1, NID_C: 1, NID_RBC: 2, NID_RADIO: '0041791234567890', Q_SLEEPSESSION: 0 },
  { NID_PACKET: 99, Q_DIR: 0, DATA: '010' },
]);
const SHAPED = shape(USER).shaped;
const decoded = (...input: string[]) => JSON.parse(zbms('telegram', 'decode', ...input, '--json').stdout);

describe('zbms telegram', () => {
  it('decodes shifted and inverted bits, given as spaced lower-case bytes', () => {
    const bytes = hexOf(inverted(repeated(SHAPED, 400, 1023))).toLowerCase().match(/../g).map((byte) => `0x${byte}`);
    const telegram = decoded(...bytes);
    expect(telegram).toMatchObject({ format: 'long', inverted: true, user_hex: hexOf(USER.user) });
    expect(telegram.header.NID_BG).toBe(7);
    expect(telegram.packets.map((packet) => packet.NID_PACKET)).toEqual([5, 44, 42, 99, 255]);
    expect(telegram.packets[1]).toEqual({ NID_PACKET: 44, Q_DIR: 2, L_PACKET: 36, NID_XUSER: 77, DATA: '0011' });
  });

  it.each([[[]], [['--json']]])('encodes what decode %j printed', (flags) => {
    const path = scratch({ fields: zbms('telegram', 'decode', hexOf(USER.user), ...flags).stdout });
    expect(zbms('telegram', 'encode', path('fields')).stdout).toBe(`${hexOf(SHAPED)}\n`);
  });

  it('takes numbers in quotes and any letter case', () => {
    const fields = zbms('telegram', 'decode', hexOf(USER.user)).stdout
      .replace(/: (\d+)$/gm, ': "$1"').replace(/format: (\w+)/, (_, word) => `format: ${word.toUpperCase()}`);
    expect(zbms('telegram', 'encode', scratch({ fields })('fields')).stdout).toBe(`${hexOf(SHAPED)}\n`);
  });

  it('lets edited fields outrank the hex beside them', () => {
    const fields = decoded(hexOf(USER.user));
    const path = scratch({ 'edited.json': JSON.stringify({ ...fields, header: { ...fields.header, NID_BG: 99 } }) });
    const { shaped_hex } = JSON.parse(zbms('telegram', 'encode', path('edited.json'), '--json').stdout);
    expect(decoded(shaped_hex).header.NID_BG).toBe(99);
  });

  it('carries random user bits, with a note', () => {
    const hex = hexOf(noise(new Random(1), 210));
    const path = scratch({ 'user.hex': Buffer.from(`\ufeff${hex.slice(0, 20)}\r\n${hex.slice(20)}\r\n`, 'utf16le') });
    const telegram = decoded(zbms('telegram', 'encode', path('user.hex')).stdout);
    expect(telegram).toMatchObject({ format: 'short', user_hex: hex });
    expect(telegram.notes.join()).toContain('no packets can be read');
  });

  it('refuses a damaged telegram with status 1 and names the step', () => {
    const result = zbms('telegram', 'decode', hexOf(inverted(SHAPED[0]) + SHAPED.slice(1)), '--json');
    expect(result).toMatchObject({ status: 1, stdout: '{"format":"long","refused":"parity"}\n' });
    expect(result.stderr).toContain('"parity"');
  });

  it.each([
    ['decode', '12 3G', /input:1: "G" in column 5 is not a hex digit/],
    ['decode', '', /has 0 hex digits/],
    ['encode', hexOf(SHAPED), /already shaped/],
    ['encode', 'header: {NID_C: 1, NID_BG: 2}\npakets: []', /input:2: pakets does not belong.*mean packets/],
    ['encode', 'header:\n  NID_C: 1\n  NID_BG: 20000', /input:3: header.NID_BG must be a whole number from 0 to 16383/],
    ['encode', '{"header": ', /input:1: /],
  ])('%s of %j is bad input', (command, input, message) => {
    const { status, stderr } = zbms('telegram', command, scratch({ input })('input'));
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('readText', () => {
  const TEXT = 'name: Zürich – 5 €\n';
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16LE', utf16(TEXT)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE', utf16(TEXT).swap16()],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['Windows-1252', Buffer.from('name: Z\xfcrich \x96 5 \x80\n', 'latin1')],
  ])('reads %s', (_, file) => {
    expect(readText(scratch({ file })('file'))).toBe(TEXT);
  });

  it('names why it cannot', () => {
    const path = scratch({ binary: Buffer.from([1, 2, 0, 0]), large: Buffer.alloc(2 ** 20 + 1, 'a') });
    expect(() => readText(path('absent'))).toThrow('absent: no such file');
    expect(() => readText(path())).toThrow('is a folder');
    expect(() => readText(path('binary'))).toThrow('not a text file');
    expect(() => readText(path('large'), 2 ** 20)).toThrow('limit of 1 MiB');
  });
});
