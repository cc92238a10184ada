// Balises that were programmed with the release's telegrams stay in the track.
import { expect, it } from 'vitest';
import { describeTelegram, parseTelegramDocument } from '../../host/jobs/telegram/document.js';
import { unshape } from '../../host/jobs/telegram/receiver.js';
import { hexOf } from '../../host/protocol/telegram/bits.js';
import { parseTelegramHex } from '../../host/protocol/telegram/hex.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import { storedJson } from './stored.js';

it.each(Object.entries(storedJson('telegrams')).map(([hex, fields], index) => [index + 1, hex, fields]))(
  'telegram %i has the same fields, and they give the same bits', (_, hex, fields) => {
    const received = unshape(parseTelegramHex(hex, 'hex'));
    expect(JSON.parse(JSON.stringify(describeTelegram(received, received.isInverted)))).toMatchObject(fields);
    const { format, header, packets } = fields;
    const encoded = parseTelegramDocument(JSON.stringify({ format, header, packets }), 'fields');
    expect(hexOf(shape(encoded).shaped)).toBe(hex);
  });
