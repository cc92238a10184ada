// Opens the target that `--on` names.
import { InputError } from '../errors.js';
import { NodeTarget } from './node.js';
import type { Target } from './target.js';

export function openTarget(name: string, product: string): Promise<Target> {
  if (name === 'node') return Promise.resolve(new NodeTarget(product));
  throw new InputError(`unknown target "${name}"`);
}
