// Reads XML into elements. It knows no entities but XML's own five, and opens nothing that a document names.
import { createRequire } from 'node:module';
import type Sax from 'sax';
import { InputError } from '../base/errors.js';

const MAX_DEPTH = 64;
const MAX_ELEMENTS = 1_000_000;
/** The parser checks the length of names and values after each piece. */
const PIECE_CHARACTERS = 2 ** 16;

/** Names are without their namespace: tools differ in prefixes and versions, but not in what a name means. */
export interface XmlElement {
  name: string;
  attributes: Readonly<Record<string, string | undefined>>;
  children: XmlElement[];
  text: string;
  line: number;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** An extension's attribute does not replace the standard's of the same name. */
function localAttributes(given: Record<string, string>): Record<string, string> {
  const attributes = Object.create(null) as Record<string, string>;
  for (const [name, value] of Object.entries(given)) {
    if (!name.includes(':')) attributes[name] = value;
    else if (!name.startsWith('xmlns:')) attributes[localName(name)] ??= value;
  }
  return attributes;
}

export function parseXml(text: string, fileName: string): XmlElement {
  // Loaded here, since most commands never meet XML.
  const sax = createRequire(import.meta.url)('sax') as typeof Sax;
  const parser = sax.parser(true, { strictEntities: true } as Sax.SAXOptions);
  const refuse = (cause: string): never => {
    throw new InputError(`${fileName}:${parser.line + 1}: ${cause}`);
  };
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '', line: 1 };
  const open = [document];
  let [count, line] = [0, 1];
  parser.onerror = ({ message }) => refuse(`is not valid XML: ${message.split('\n')[0]?.slice(0, 100)}`);
  parser.ondoctype = (declaration) => {
    if (/\[|\b(SYSTEM|PUBLIC)\b/.test(declaration)) {
      refuse('has a DOCTYPE with entities or an outside source, which are never read; remove the DOCTYPE');
    }
  };
  parser.onopentagstart = () => (line = parser.line + 1);
  parser.onopentag = ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) refuse(`is nested deeper than the limit of ${MAX_DEPTH} levels`);
    if (++count > MAX_ELEMENTS) refuse(`has more than the limit of ${MAX_ELEMENTS} elements`);
    const own = localAttributes(attributes as Record<string, string>);
    const element: XmlElement = { name: localName(name), attributes: own, children: [], text: '', line };
    open.at(-1)?.children.push(element);
    open.push(element);
  };
  parser.ontext = parser.oncdata = (part) => {
    const element = open.at(-1) as XmlElement;
    if (element.children.length === 0) element.text += part;
  };
  parser.onclosetag = () => open.pop();
  const lines = text.replace(/\r\n?/g, '\n');
  for (let start = 0; start < lines.length; start += PIECE_CHARACTERS) {
    parser.write(lines.slice(start, start + PIECE_CHARACTERS));
  }
  parser.close();
  if (document.children.length > 1) refuse('is not valid XML: it has a second root element');
  return document.children[0] ?? refuse('is not valid XML: it has no element');
}

/** The elements at the end of a path of names below an element. */
export function childrenAt(element: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, name) => parents.flatMap(({ children }) => children.filter((child) => child.name === name)),
    element ? [element] : [],
  );
}

export const childAt = (element: XmlElement | undefined, ...path: string[]): XmlElement | undefined =>
  childrenAt(element, ...path)[0];

/** Those with one of these names, at any depth, but not inside each other. */
export function descendants(element: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return element?.children.flatMap((child) =>
    (names.includes(child.name) ? [child] : descendants(child, ...names))) ?? [];
}
