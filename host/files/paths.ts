// Where the package keeps its own files, whether it runs from the sources, from dist/ or installed elsewhere.
import { fileURLToPath } from 'node:url';

export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}
