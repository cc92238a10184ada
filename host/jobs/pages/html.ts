// HTML, SVG and XML from templates in which users' text stays text.
import { plain } from '../../base/text.js';

/** Text that is already markup. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Characters that XML cannot hold become visible escapes or the replacement character. */
function escapeText(text: string): string {
  return plain(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.text;
  if (typeof content === 'number') return String(Number(content.toFixed(3)));
  return typeof content === 'string' ? escapeText(content) : content.map(render).join('');
}

/** Escapes every string that is put into it. Attribute values must stand in quotes. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(contents[index])).join(''));
}
