// The unit's own texts, in the driver's language.
import { Language } from '../../../generated/etcs';

@unmanaged
class Wording {
  language: Language;

  choose(language: Language): void {
    this.language = language;
  }
}

export const wording = changetype<Wording>(memory.data(offsetof<Wording>()));

function translated(english: string, german: string, french: string, italian: string): string {
  const language = wording.language;
  if (language == Language.De) return german;
  return language == Language.Fr ? french : language == Language.It ? italian : english;
}

/** CCS-006 prescribes these words. */
export function nonLeadingText(): string {
  return translated('NL not allowed', 'Betriebsart NL unzulässig', 'NL pas valable', 'NL non valido');
}

/** By Q_TEXT. */
export function fixedText(code: i32): string {
  return code == 0
    ? translated('Level crossing not protected', 'Bahnübergang ungesichert', 'PN non protégé', 'PL non protetto')
    : translated('Acknowledgement', 'Bestätigung', 'Acquittement', 'Conferma');
}

export function unsuitableText(isGauge: bool, isTraction: bool): string {
  if (isGauge) {
    return translated('Route unsuitable: gauge', 'Lichtraum zu klein', 'Gabarit inadapté', 'Sagoma non idonea');
  }
  return isTraction
    ? translated('Route unsuitable: traction', 'Falsches Stromsystem', 'Traction inadaptée', 'Trazione non idonea')
    : translated('Route unsuitable: axle load', 'Achslast zu hoch', 'Essieux trop lourds', 'Peso assiale eccessivo');
}

/** Writes ISO 8859-1 and returns the length. */
export function writeText(line: usize, text: string): i32 {
  for (let index = 0; index < text.length; index++) store<u8>(line + <usize>index, text.charCodeAt(index));
  return text.length;
}
