// The unit's sounds. Each has its own pitch, timbre and rhythm, so that none is taken for another (ZBMS 17.3).
import { sentence } from '../../../systems/shared/display/dom.js';

/** The pitch jumps between `hz` plus and minus `swingHz`, `beatsPerS` times a second. */
interface Tone { wave: OscillatorType; hz: number; swingHz: number; beatsPerS: number; gain: number }

const BUZZER: Tone = { wave: 'square', hz: 880, swingHz: 0, beatsPerS: 0, gain: 0.04 };
const TONES: Record<string, Tone> = {
  'buzzer': BUZZER,
  'change-over': { wave: 'sine', hz: 470, swingHz: 55, beatsPerS: 1.5, gain: 0.2 },
  'vigilance': { wave: 'sawtooth', hz: 1400, swingHz: 120, beatsPerS: 6, gain: 0.04 },
  'code': { wave: 'triangle', hz: 660, swingHz: 0, beatsPerS: 0, gain: 0.2 },
  'emergency-call': { wave: 'sawtooth', hz: 750, swingHz: 200, beatsPerS: 2, gain: 0.07 },
  'radio-ring': { wave: 'sine', hz: 1100, swingHz: 100, beatsPerS: 12, gain: 0.1 },
  'talk-permitted': { wave: 'sine', hz: 1800, swingHz: 0, beatsPerS: 0, gain: 0.08 },
};

export const soundCaption = (words: readonly string[]): string =>
  words.map((word) => `♪ ${sentence(word)}`).join('  ');

export class Loudspeaker {
  isOn = true;
  private context: AudioContext | undefined;
  private readonly playing = new Map<string, OscillatorNode[]>();

  constructor() {
    // A browser allows sound only after a person has touched the page.
    const wake = (): void => void (this.context ??= new AudioContext()).resume();
    for (const type of ['pointerup', 'keydown']) addEventListener(type, wake);
  }

  private start(context: AudioContext, { wave, hz, swingHz, beatsPerS, gain }: Tone): OscillatorNode[] {
    const voice = new OscillatorNode(context, { type: wave, frequency: hz });
    const beat = new OscillatorNode(context, { type: 'square', frequency: beatsPerS });
    beat.connect(new GainNode(context, { gain: swingHz })).connect(voice.frequency);
    voice.connect(new GainNode(context, { gain })).connect(context.destination);
    for (const node of [voice, beat]) node.start();
    return [voice, beat];
  }

  /** Sounds these and silences all others. */
  play(words: readonly string[]): void {
    const wanted = this.isOn ? words : [];
    for (const [word, nodes] of this.playing) {
      if (wanted.includes(word)) continue;
      for (const node of nodes) node.stop();
      this.playing.delete(word);
    }
    for (const word of wanted) {
      if (!this.context || this.playing.has(word)) continue;
      this.playing.set(word, this.start(this.context, TONES[word] ?? BUZZER));
    }
  }
}
