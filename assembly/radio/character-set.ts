// The character set of strings to and from the modem (3GPP TS 27.007, 5.5 and 7.15).
import { line } from './at-line';

/** Hexadecimal digits for each character; 0 for plain text. */
export let hexDigitsPerCharacter = 0;

export function forgetCharacterSet(): void {
  hexDigitsPerCharacter = 0;
}

/** `+CSCS: "<set>"`. All other sets agree with ASCII on the digits, `*` and `#`. */
export function readCharacterSet(): void {
  hexDigitsPerCharacter = line.takeWord('UCS2') ? 4 : line.take('HEX') ? 2 : 0;
}
