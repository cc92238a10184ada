// Reads YAML or JSON text into a tree, within the limits of size, nesting and aliases.
import { CST, Composer, Lexer, LineCounter, Parser, isAlias, isMap, isSeq } from 'yaml';
import type { ParsedNode, YAMLMap } from 'yaml';
import { MAX_ROWS } from '../railway/fields.js';
import {
  MAX_DEPTH, MAX_VALUES, listAt, mappingAt, refuseAt, scalarAt, type Mapping, type Origin, type Place, type Tree,
} from './tree.js';

const MERGE_KEY = '<<';
/** Text from a web page has no-break spaces where YAML needs plain ones. */
const SYNTAX_SPACES = /(^|[:,{[-])[ \xa0]+/gm;
const TOO_DEEP = `is nested deeper than the limit of ${MAX_DEPTH} levels`;
const TOO_MANY = `has more than the limit of ${MAX_VALUES} values`;
const TOO_LONG = `has a list or mapping with more than the limit of ${MAX_ROWS} entries`;

interface Anchored {
  tree: Tree;
  count: number;
  height: number;
}

class Reader {
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, Anchored>();
  /** The number of values and the deepest nesting, both as if every alias were written out. */
  private count = 0;
  private deepest = 0;

  constructor(private readonly origin: Origin) {}

  read(text: string): Tree {
    // The library's own check for repeated keys takes quadratic time.
    const [document, second] = new Composer({ uniqueKeys: false }).compose(this.tokens(text), true, text.length);
    const error = document?.errors[0];
    if (error) {
      const place = this.placeOf(Math.min(error.pos[0], text.trimEnd().length));
      const isComment = /^[ \t]*\/[/*]/.test(text.slice(this.lines.lineStarts[(place.line ?? 1) - 1]));
      refuseAt(place, `is not valid YAML or JSON: ${isComment ? 'a comment begins with #' : error.message}`);
    }
    const contents = second?.contents;
    if (contents && contents.range[1] > contents.range[0]) {
      refuseAt(this.placeOf(contents.range[0]), 'a second document begins here; put each in a file of its own');
    }
    return this.convert(document?.contents ?? null, 0, this.placeOf(0));
  }

  private placeOf(offset: number): Place {
    return { origin: this.origin, line: this.lines.linePos(offset).line };
  }

  /** Feeds the parser by hand, so that what is beyond a limit is refused before the rest is parsed. */
  private *tokens(text: string): Generator<CST.Token> {
    const parser = new Parser(this.lines.addNewLine);
    this.lines.addNewLine(0);
    let scalars = 0;
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (lexeme === CST.SCALAR && ++scalars > MAX_VALUES) refuseAt(this.placeOf(parser.offset), TOO_MANY);
      const open = parser.stack.at(-1);
      // The parser begins an item for the comment or comma after the last one.
      if (CST.isCollection(open) && open.items.length > MAX_ROWS + 1) refuseAt(this.placeOf(open.offset), TOO_LONG);
      if (parser.stack.length > MAX_DEPTH + 2) refuseAt(this.placeOf(parser.offset), TOO_DEEP);
    }
    yield* parser.end();
  }

  private grow(count: number, depth: number, place: Place): void {
    this.count += count;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > MAX_DEPTH) refuseAt(place, TOO_DEEP);
    if (this.count > MAX_VALUES) refuseAt(place, `${TOO_MANY}, with its aliases written out`);
  }

  private convert(node: ParsedNode | null, depth: number, place: Place): Tree {
    if (node === null) return scalarAt(place, null);
    if (isAlias(node)) {
      const anchored =
        this.anchors.get(node.source) ?? refuseAt(place, `the alias *${node.source} has no anchor that ends before it`);
      this.grow(anchored.count, depth + anchored.height, place);
      return anchored.tree;
    }
    const { count, deepest } = this;
    this.deepest = depth;
    this.grow(1, depth, place);
    let tree: Tree;
    if (isMap(node)) tree = this.mapping(node, depth + 1, place);
    else if (isSeq(node))
      tree = listAt(
        place,
        node.items.map((item) => this.convert(item, depth + 1, this.startOf(item, place))),
      );
    else tree = { ...scalarAt(place, node.value), text: node.source };
    if (node.anchor) this.anchors.set(node.anchor, { tree, count: this.count - count, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepest);
    return tree;
  }

  private startOf(node: ParsedNode | null, fallback: Place): Place {
    return node?.range ? this.placeOf(node.range[0]) : fallback;
  }

  /** Each value is placed on the line of its key. */
  private mapping(node: YAMLMap.Parsed, depth: number, place: Place): Mapping {
    const entries = new Map<string, Tree>();
    for (const pair of node.items) {
      const at = this.startOf(pair.key, place);
      const key = this.convert(pair.key, depth, at);
      if (key.kind !== 'scalar') refuseAt(at, 'a key must be a word');
      if (entries.has(key.text)) refuseAt(at, `the key "${key.text}" is given twice`);
      entries.set(key.text, this.convert(pair.value, depth, at));
    }
    const merged = entries.get(MERGE_KEY);
    if (!merged) return mappingAt(place, entries);
    entries.delete(MERGE_KEY);
    const inherited = (merged.kind === 'list' ? merged.items.toReversed() : [merged]).flatMap((source) =>
      source.kind === 'mapping' ? [...source.entries] : refuseAt(merged, `${MERGE_KEY} takes mappings only`),
    );
    return mappingAt(place, [...inherited, ...entries]);
  }
}

export function parseDocument(text: string, origin: Origin): Tree {
  const tidy = text.replace(/\r\n?/g, '\n').replace(SYNTAX_SPACES, (spaces) => spaces.replaceAll('\xa0', ' '));
  return new Reader(origin).read(tidy);
}
