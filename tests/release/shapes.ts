// Reduces an interface to lines of text, so that the release's lines can be looked for among today's.

/** Every key of a JSON value with its type, such as `events[].time_s: number`. */
export function keysOf(value, path = ''): string[] {
  if (Array.isArray(value)) return [`${path}: list`, ...new Set(value.flatMap((item) => keysOf(item, `${path}[]`)))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, path ? `${path}.${key}` : key));
}

/** The options in a command's help with their choices and defaults, such as `--on <> = "node"`. */
export function optionsOf(help: string): string[] {
  const entries = help.split(/^Options:$/m)[1].split(/^Commands:$/m)[0].split(/^ {2}(?=-)/m).slice(1);
  return entries.map((entry) => entry.replace(/\s+/g, ' ')).flatMap((entry) => {
    const [, flag, value] = /(--[\w-]+)( <)?/.exec(entry);
    const name = value ? `${flag} <>` : flag;
    const choices = /choices: ((?:"[^"]*",? ?)+)/.exec(entry)?.[1].match(/"[^"]*"/g) ?? [];
    const preset = /default: ("[^"]*")/.exec(entry)?.[1];
    return [name, ...choices.map((choice) => `${name} takes ${choice}`), ...(preset ? [`${name} = ${preset}`] : [])];
  });
}

const LOWER_BOUNDS = ['minimum', 'minItems', 'minLength'];
const UPPER_BOUNDS = ['maximum', 'maxItems', 'maxLength'];

/** What a JSON Schema lets a file hold, by the path of each key. The alternatives of a key are taken together. */
export function rulesOf(schema, path = '', rules = {}) {
  const rule = (rules[path] ??= {});
  const add = (name: string, items) => {
    if (items?.length) rule[name] = [...new Set([...(rule[name] ?? []), ...items])];
  };
  add('type', [schema.type ?? []].flat());
  add('enum', schema.enum ?? ('const' in schema ? [schema.const] : []));
  add('required', schema.required);
  if ('default' in schema) rule.default = schema.default;
  for (const key of LOWER_BOUNDS) if (key in schema) rule[key] = Math.min(schema[key], rule[key] ?? Infinity);
  for (const key of UPPER_BOUNDS) if (key in schema) rule[key] = Math.max(schema[key], rule[key] ?? -Infinity);
  for (const choice of schema.anyOf ?? schema.oneOf ?? []) rulesOf(choice, path, rules);
  for (const item of [schema.items ?? []].flat()) rulesOf(item, `${path}[]`, rules);
  for (const [key, inner] of Object.entries(schema.properties ?? {})) rulesOf(inner, `${path}.${key}`, rules);
  return rules;
}

/** How `now` refuses something that `then` took. Defaults are compared apart. */
export function narrowings(then, now): string[] {
  if (!now) return ['it is gone'];
  // A mapping that has become an alternative to a word takes nothing away.
  const required = then.type?.includes('object') ? now.required ?? [] : [];
  const lost = (name: string) => (then[name] ?? []).filter((item) => now[name] && !now[name].includes(item));
  return [
    ...[...lost('type'), ...lost('enum')].map((item) => `${item} is no longer taken`),
    ...required.filter((key) => !then.required?.includes(key)).map((key) => `${key} is now required`),
    ...LOWER_BOUNDS.filter((bound) => now[bound] > (then[bound] ?? -Infinity)).map((bound) => `${bound} has risen`),
    ...UPPER_BOUNDS.filter((bound) => now[bound] < (then[bound] ?? Infinity)).map((bound) => `${bound} has fallen`),
  ];
}
