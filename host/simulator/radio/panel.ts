// The radio's panel as a driver has it: keys in, display out.
import { InputMessage } from '../../generated/frames.js';
import {
  CALL_KIND_WORDS, NO_RADIO_LIMIT, ORDER_STEP_WORDS, RADIO_KEY_WORDS, RADIO_LAMP_WORDS, REGISTRATION_WORDS,
  RadioDisplay, type Digits,
} from '../../generated/radio.js';
import type { World } from '../world.js';

/** The word of a `RadioKey`, or digits. */
export type Stroke = string | number;

const KEYS = new Map(Object.entries(RADIO_KEY_WORDS).map(([code, word]) => [word, Number(code)]));

/** A `RadioDisplay` in words. */
export interface PanelView {
  lamps: string[];
  registration: string;
  call: string;
  priority: number;
  area: number;
  order: string;
  limitKmh: number | undefined;
  ownNumber: string;
  otherNumber: string;
  entry: string;
}

const textOf = (digits: Digits): string =>
  String.fromCharCode(...Array.from({ length: digits.count }, (_, index) => digits.digits(index)));

function viewOf(display: RadioDisplay): PanelView {
  return {
    lamps: Object.entries(RADIO_LAMP_WORDS).filter(([bit]) => display.lamps & Number(bit)).map(([, word]) => word),
    registration: REGISTRATION_WORDS[display.registration] ?? 'none',
    call: CALL_KIND_WORDS[display.call] ?? 'none',
    priority: display.priority,
    area: display.area,
    order: ORDER_STEP_WORDS[display.order] ?? 'none',
    limitKmh: display.limitKmh === NO_RADIO_LIMIT ? undefined : display.limitKmh,
    ownNumber: textOf(display.ownNumber),
    otherNumber: textOf(display.otherNumber),
    entry: textOf(display.entry),
  };
}

const DARK: PanelView = { ...viewOf(new RadioDisplay()), limitKmh: undefined };

export class Panel {
  view = DARK;

  constructor(private readonly world: World) {}

  darken(): void {
    this.view = DARK;
  }

  show(payload: Uint8Array): void {
    this.view = viewOf(RadioDisplay.over(payload));
  }

  /** In the occupied cab. */
  press(...strokes: Stroke[]): void {
    for (const stroke of strokes.map(String)) {
      const codes = KEYS.get(stroke) ?? [...stroke.replace(/\D/g, '')].map((digit) => digit.charCodeAt(0));
      this.world.input.send(InputMessage.RadioKeys, this.world.cabs.occupied, Uint8Array.from([codes].flat()));
    }
  }
}
