// The modules that the build makes, as listed in products.json.
import { readFileSync } from 'node:fs';

export interface Product {
  entry: string;
  budget: { moduleBytes: number; stateBytes: number };
  /** Compile-time constants, such as table sizes. */
  constants?: Record<string, number>;
  /** The only imports that the module may have, as `module.name`. */
  imports?: string[];
}

export function readProducts(): Record<string, Product> {
  return JSON.parse(readFileSync(new URL('products.json', import.meta.url), 'utf8')) as Record<string, Product>;
}
