// The ways in which modems differ within 3GPP TS 27.007, or beside it.
import type { Dialect } from '../../railway/radio-keys.js';

export class Dialects {
  constructor(private readonly given: readonly Dialect[]) {}

  has(dialect: Dialect): boolean {
    return this.given.includes(dialect);
  }

  /** Its name in `+CSCS`. Such a modem has no other. */
  get characterSet(): 'UCS2' | 'HEX' | 'IRA' {
    if (this.has('ucs2')) return 'UCS2';
    return this.has('hex') ? 'HEX' : 'IRA';
  }

  private get hexDigits(): number {
    return { UCS2: 4, HEX: 2, IRA: 0 }[this.characterSet];
  }

  encode(text: string): string {
    const { hexDigits } = this;
    if (hexDigits === 0) return text;
    return [...text].map((letter) => letter.charCodeAt(0).toString(16).toUpperCase().padStart(hexDigits, '0')).join('');
  }

  decode(text: string): string {
    const { hexDigits } = this;
    if (hexDigits === 0) return text;
    return text.replace(new RegExp(`.{${hexDigits}}`, 'g'), (code) => String.fromCharCode(parseInt(code, 16)));
  }

  /** What follows a number and its type where the modem has a phone book. */
  name(before: string): string {
    return this.has('names') ? `${before},"${this.encode('Capo stazione, Forl\xec')}"` : '';
  }

  lacks(command: string): boolean {
    return this.has('no-optional-commands') && /^\+(CALCC|CLCC|CGCS|CSCS=|CAULEV)/.test(command);
  }
}
