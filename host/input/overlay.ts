// Lays a line file's own keys over what it imports.
import { lineSchema } from '../systems/schemas.js';
import { asList } from './conform.js';
import { inKilometres } from './positions.js';
import { readName } from './scalars.js';
import { child, isEmpty, listAt, mappingAt, type List, type Mapping, type Tree } from './tree.js';

function nameOf(row: Tree): string | undefined {
  const name = child(row, 'name');
  return name?.kind === 'scalar' ? readName(name) : undefined;
}

function over(base: Mapping, own: Mapping): Mapping {
  const kept = [...base.entries].filter(([key]) => !child(own, key) && !child(own, inKilometres(key)));
  const given = [...own.entries].filter(([key, value]) => !isEmpty(value) || !base.entries.has(key));
  return mappingAt(own, [...kept, ...given]);
}

/** A row changes the imported signal of its name, or else adds one. So no buffer stop is lost by accident. */
function withOwnSignals(imported: List, given: Tree): Tree {
  const own = given.kind === 'scalar' ? asList(given, lineSchema.shape.signals.unwrap(), ['signals']) : given;
  if (own?.kind !== 'list') return given;
  const unchanged = new Map(imported.items.map((row) => [nameOf(row), row]));
  const rows = own.items.map((row) => {
    const base = unchanged.get(nameOf(row));
    unchanged.delete(nameOf(row));
    return base?.kind === 'mapping' && row.kind === 'mapping' ? over(base, row) : row;
  });
  return { ...listAt(own, [...rows, ...unchanged.values()]), remarks: own.remarks };
}

export function overlaid(imported: Mapping, own: Mapping): Mapping {
  if (child(own, 'start_km')) imported.entries.delete('km_jumps');
  if (child(own, 'end_km')) imported.entries.delete('length_m');
  const [tracks, signals, ownSignals] = [child(imported, 'tracks'), child(imported, 'signals'), child(own, 'signals')];
  // The line's own table then holds on every track.
  for (const key of ['gradients', 'speed_limits'].filter((table) => child(own, table))) {
    for (const track of tracks?.kind === 'list' ? tracks.items : []) (track as Mapping).entries.delete(key);
  }
  const line = over(imported, own);
  if (signals?.kind === 'list' && ownSignals) line.entries.set('signals', withOwnSignals(signals, ownSignals));
  return { ...line, remarks: imported.remarks };
}
