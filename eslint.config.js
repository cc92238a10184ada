import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['build', 'dist', 'coverage', '**/generated', 'tests/release/stored'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }], 'max-len': ['error', 120] } },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['{assembly,bench,boards,host,tools}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // Imports are checked in .dependency-cruiser.js. These two rules catch what needs no import.
    files: ['host/{systems,judge,simulator,railway,protocol,base,jobs/cab/page}/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'setImmediate'] },
  },
  {
    files: ['host/**/*.ts'],
    ignores: ['host/systems/*/**', '!host/systems/shared/**'],
    rules: {
      'no-restricted-syntax': ['error', {
        selector: 'BinaryExpression[right.raw=/^["\']/]:matches([left.name="system"], [left.property.name="system"])',
        message: "Do not test for a particular system here. Ask the system's descriptor.",
      }],
    },
  },
  {
    // AssemblyScript has 64-bit integer literals, and decorators on functions. Its own compiler checks the syntax.
    files: ['assembly/**', 'tests/firmware/**'],
    languageOptions: { parserOptions: { allowInvalidAST: true } },
    rules: { 'no-loss-of-precision': 'off' },
  },
);
