// Collects what is wrong with a file and words it as `file:line: key: cause`.
import type { z } from 'zod';
import { InputError } from '../base/errors.js';
import { quoted } from './scalars.js';
import { child, placeText, type Place, type Remark, type Tree } from './tree.js';

export type Path = readonly PropertyKey[];
type Issue = z.core.$ZodIssue;

const MOST_SHOWN = 10;

export const pathText = (path: Path): string =>
  path.map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${String(key)}`)).join('');

function outOfRange(issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall, found: Tree): string {
  const [side, limit] = issue.code === 'too_big' ? ['most', issue.maximum] : ['least', issue.minimum];
  if (found.kind === 'list')
    return `must have at ${side} ${limit} ${limit === 1 ? 'entry' : 'entries'}, not ${found.items.length}`;
  if (issue.origin === 'string')
    return side === 'least' && limit === 1 ? 'is empty' : `must have at ${side} ${limit} characters`;
  const bound = issue.inclusive === false ? (side === 'most' ? 'below' : 'above') : `at ${side}`;
  return found.kind === 'scalar' ? `must be ${bound} ${limit}, not ${String(found.value)}` : issue.message;
}

function causeOf(issue: Issue, found: Tree | undefined): string {
  if (issue.code === 'custom') return issue.message;
  if (!found) return 'is missing';
  if (issue.code === 'too_big' || issue.code === 'too_small') return outOfRange(issue, found);
  if (issue.code !== 'invalid_type' || found.kind !== 'scalar') return issue.message;
  return `must be ${issue.expected === 'int' ? 'a whole' : 'a finite'} number, not ${quoted(found.text)}`;
}

/** True of an alternative of a union that is for another form of value altogether. */
const isOtherForm = (issues: Issue[]): boolean =>
  issues.some(
    (issue) =>
      issue.path.length === 0 &&
      (issue.code === 'invalid_value' || (issue.code === 'invalid_type' && issue.expected !== 'int')),
  );

export class Problems {
  private readonly lines: string[] = [];

  /** Gives up at once when there is more than anyone would read. */
  add(place: Place, path: Path, cause: string): void {
    if (this.lines.length === MOST_SHOWN) throw new InputError([...this.lines, 'and more'].join('\n'));
    this.lines.push([placeText(place), ...(path.length > 0 ? [pathText(path)] : []), cause].join(': '));
  }

  addIssues(root: Tree, issues: readonly Issue[], prefix: Path = []): void {
    for (const issue of issues) {
      const path = [...prefix, ...issue.path];
      const meant =
        issue.code === 'invalid_union'
          ? issue.errors.filter((option) => !isOtherForm(option)).sort((a, b) => a.length - b.length)[0]
          : undefined;
      if (meant) {
        this.addIssues(root, meant, path);
        continue;
      }
      let nearest = root;
      const found = path.reduce<Tree | undefined>((tree, key) => {
        const next = child(tree, key);
        nearest = next ?? nearest;
        return next;
      }, root);
      const asWritten = found?.writtenKey === undefined ? path : [...path.slice(0, -1), found.writtenKey];
      const isKm = found?.kind === 'scalar' && found.position === 'km';
      const inMetres = isKm ? `; km ${found.text} is at ${String(found.value)} m` : '';
      this.add(nearest, asWritten, `${causeOf(issue, found)}${inMetres}`);
    }
  }

  throwIfAny(remarks: readonly Remark[] = []): void {
    if (this.lines.length === 0) return;
    const hints = remarks.slice(0, MOST_SHOWN).map(({ place, text }) => `${placeText(place)}: ${text}`);
    throw new InputError([...this.lines, ...hints].join('\n'));
  }
}
