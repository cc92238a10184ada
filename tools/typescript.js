// `node --import ./tools/typescript.js FILE.ts` runs the build and the other tools without compiling them first.
// General-purpose runners also rewrite binaryen's 10 MB of JavaScript, which takes ten times as long as the build.
import { existsSync, readFileSync } from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { transform } from 'esbuild';

if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  if (specifier.startsWith('.') && context.parentURL?.endsWith('.ts')) {
    const source = new URL(specifier.replace(/\.js$/, '.ts'), context.parentURL);
    if (existsSync(source)) return { url: source.href, shortCircuit: true };
  }
  return next(specifier, context);
}

export async function load(url, context, next) {
  if (!url.endsWith('.ts')) return next(url, context);
  const source = readFileSync(new URL(url), 'utf8');
  const { code } = await transform(source, { loader: 'ts', target: 'es2023', sourcefile: url });
  return { format: 'module', source: code, shortCircuit: true };
}
