import { sum } from 'd3-array';
import { DUST, HAUL_SURFACES } from '../../../../data/dust.js';
import { gather, mapAll } from '../../../faults.js';
import { regionOf, stripAlong } from '../../../geometry/rings.js';
import { later, t, translate } from '../../../language.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import type { Context } from '../../context.js';
import { DEFAULT_GROUP, type DustSource } from '../../model.js';
import type { DustSpec } from '../../schema/works.js';
import { checkedSegments, groundOf, loadPaths, loadPolygons } from '../../shapes.js';
import { loadSeasonalRose } from '../../weather.js';
import { workingHours } from '../working-hours.js';

type Works = Pick<DustSource, 'kind' | 'regions' | 'outline' | 'a' | 'c'> & { dailyStrength: number };

function refuseKeys(entry: Entry<DustSpec>, keys: readonly (keyof DustSpec)[], what: string): void {
  mapAll(
    keys,
    (key) => entry.at(key).given && entry.at(key).refuse(t`This does not apply to ${translate(what)}.`, t`Remove it.`),
  );
}

function needed(entry: Entry<DustSpec>, key: 'units' | 'a' | 'c' | 'vehicles_per_day', remedy: string): number {
  return entry.at(key).value ?? entry.at(key).refuse(t`It is missing.`, remedy);
}

async function worksArea(entry: Entry<DustSpec>, context: Context): Promise<Works> {
  refuseKeys(entry, ['path', 'vehicles_per_day', 'surface', 'width'], later('a works area'));
  const { ground, units, a, c } = await gather({
    ground: async () => groundOf(await loadPolygons(entry.at('polygon').as(), context), entry.at('polygon').place),
    units: () => needed(entry, 'units', t`Add the number of work units.`),
    a: () => needed(entry, 'a', t`Add the unit's base dust fall (基準降下ばいじん量).`),
    c: () => needed(entry, 'c', t`Add the unit's exponent of distance.`),
  });
  return { kind: 'area', ...ground, a, c, dailyStrength: (units * a) / sum(ground.regions, ({ areaM2 }) => areaM2) };
}

async function haulRoad(entry: Entry<DustSpec>, context: Context): Promise<Works> {
  refuseKeys(entry, ['units'], later('a haul road'));
  if (entry.at('a').given && entry.at('surface').given)
    entry.refuse(t`\`surface\` sets \`a\`, which is given too.`, t`Keep one of the two.`);
  const surface = entry.at('surface').value;
  const { paths, vehicles, a } = await gather({
    paths: () => loadPaths(entry.at('path').as(), context),
    vehicles: () => needed(entry, 'vehicles_per_day', t`Add the vehicles a day, counting each pass.`),
    a: () =>
      surface
        ? HAUL_SURFACES[surface]
        : needed(entry, 'a', t`Add it, or a \`surface\`: ${Object.keys(HAUL_SURFACES).join(', ')}.`),
  });
  const widthM = entry.at('width').value ?? DUST.haulRoad.widthM;
  const regions = checkedSegments(paths, entry.at('path').place).map((segment) =>
    regionOf(stripAlong(segment, widthM)),
  );
  return {
    kind: 'route',
    regions,
    outline: paths,
    a,
    c: entry.at('c').value ?? DUST.haulRoad.c,
    dailyStrength: vehicles * a,
  };
}

export async function loadDustSource(name: string, entry: Entry<DustSpec>, context: Context): Promise<DustSource> {
  if (!entry.at('polygon').given && !entry.at('path').given)
    entry.refuse(t`It has no shape.`, t`Give a works area as \`polygon\`, or a haul road as \`path\`.`);
  const { works, rose } = await gather({
    works: () => (entry.at('polygon').given ? worksArea : haulRoad)(entry, context),
    rose: () =>
      loadSeasonalRose(
        entry.at('seasonal_rose'),
        workingHours(entry.at('hours').value, entry.at('hours').place, context),
        context,
      ),
  });
  return {
    name,
    source: name,
    ...works,
    group: String(entry.at('group').value ?? DEFAULT_GROUP),
    strength: works.dailyStrength * entry.at('days_per_month').value,
    rose,
  };
}
