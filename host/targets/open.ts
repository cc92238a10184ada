// Opens the target that `--on` names.
import type { Target } from '../simulator/target.js';
import { NodeTarget, modulePath } from './node.js';

export async function openTarget(name: string, product: string): Promise<Target> {
  if (name === 'node') return new NodeTarget(product);
  const { openOutsideTarget } = await import('./outside.js');
  return openOutsideTarget(name, modulePath(product));
}
