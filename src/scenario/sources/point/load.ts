import { groups } from 'd3-array';
import type { z } from 'zod';
import { EMITTED, substanceOf } from '../../../../data/substances.js';
import type { Footprint } from '../../../dispersion/footprint.js';
import { heatCalS, type Stack } from '../../../dispersion/plume-rise.js';
import type { Oxygen } from '../../../emissions/rates.js';
import { gather, listSome, mapAll, mapAllAsync, type Place, refuse } from '../../../faults.js';
import type { Path, Polygon, XY } from '../../../geometry/plane.js';
import { later, t } from '../../../language.js';
import { readIn } from '../../../tables/quantity.js';
import { readTable } from '../../../tables/table.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import { coefficientsOf } from '../../coefficients.js';
import type { Context } from '../../context.js';
import { DEFAULT_GROUP, type PointSource } from '../../model.js';
import { POSITION_COLUMNS, positionReader } from '../../point-table.js';
import { andOwn, emittedOf, perGramOf, rowOf } from '../../pollutants.js';
import { type ExhaustSpec, oxygenPercent, perSource, stack } from '../../schema/works.js';
import { checkedSegments, groundOf, loadPaths, loadPolygons, loadPosition } from '../../shapes.js';
import { loadJointFrequency } from '../../weather.js';
import { workingHours } from '../working-hours.js';
import { scaledPoint } from './kind.js';
import { type Attribute, attributesOf, HEADINGS, type Located, readRecord } from './records.js';
import { givenRates, loadEquipment, located } from './strengths.js';
import { namesFeatures, loadFeatures } from '../../features.js';

export type Shape = { footprint: Footprint; outline: readonly Path[] };
type Own = z.infer<typeof OWN>;

/** One source's shape, and what its row or feature says of it. */
interface Member extends Shape {
  place: Place;
  own?: Located<Own>;
}

const pointShape = (at: XY): Shape => ({ footprint: { kind: 'point', at }, outline: [] });
const routeShape = (paths: Path[], place: Place): Shape => ({
  footprint: { kind: 'route', segments: checkedSegments(paths, place) },
  outline: paths,
});
export async function areaShape(polygons: Polygon[], place: Place): Promise<Shape> {
  const { regions, outline } = await groundOf(polygons, place);
  return { footprint: { kind: 'area', regions }, outline };
}

const OWN = perSource
  .extend(stack.partial().shape)
  .extend({ actual_oxygen: oxygenPercent.optional(), reference_oxygen: oxygenPercent.optional() });
const SHAPE_KEYS = { point: 'at', area: 'polygon', route: 'path' } as const;

export async function membersFrom(
  from: Entry<ExhaustSpec['from']>,
  type: ExhaustSpec['type'],
  context: Context,
): Promise<Member[]> {
  const ref = from.tableRef();
  if (namesFeatures(from)) {
    return mapAllAsync(await loadFeatures(from, context), async (feature) => {
      const { place } = feature;
      const attributes = Object.keys(feature.properties)
        .filter((name) => !(name in (ref.where ?? {})))
        .map((heading): Attribute => ({
          heading,
          text: feature.label(heading),
          place,
        }));
      const shape =
        type === 'point'
          ? pointShape(feature.position())
          : type === 'route'
            ? routeShape(feature.lines(), place)
            : await areaShape(feature.polygons(), place);
      return { ...shape, place, own: readRecord(OWN, attributes, place, context) };
    });
  }
  if (type !== 'point')
    from.refuse(
      t`A table cannot hold the shape of each ${type}.`,
      t`Name a GIS or CAD file, such as .geojson, .shp or .dxf.`,
    );
  const table = await readTable<string>(
    ref,
    { name: { names: ['name', ...HEADINGS.name!], isLabel: true }, ...POSITION_COLUMNS },
    context.inputs,
  );
  const positionOf = await positionReader(table, context);
  return mapAll(table.rows, (row) => {
    const place = { ...table.place, line: row.line };
    table.checkNamed(row, 'name');
    return {
      ...pointShape(positionOf(row)),
      place,
      own: readRecord(OWN, attributesOf(table, row), place, context),
    };
  });
}

async function loadMembers(entry: Entry<ExhaustSpec>, context: Context): Promise<Member[]> {
  const type = entry.at('type').value;
  const [shape, from] = [entry.at(SHAPE_KEYS[type]), entry.at('from')];
  if (shape.given === from.given)
    entry.refuse(t`It needs either \`${SHAPE_KEYS[type]}\` or \`from\`.`, t`Give one of the two.`);
  if (from.given) return membersFrom(from, type, context);
  const { place } = entry;
  if (type === 'point') return [{ ...pointShape(await loadPosition(shape.as(), context)), place }];
  if (type === 'route') return [{ ...routeShape(await loadPaths(shape.as(), context), shape.place), place }];
  return [{ ...(await areaShape(await loadPolygons(shape.as(), context), shape.place)), place }];
}

const FLOW_NM3_S = { 'Nm3/h': 1 / 3600, 'Nm3/min': 1 / 60, 'Nm3/s': 1 };
const ZERO_C_IN_K = 273.15;

/** A row's own oxygen wins over the source's. */
function oxygenOf(entry: Entry<ExhaustSpec>, own: Member['own'], { inputs }: Context): Oxygen | undefined {
  const general = entry.at('stack').at('oxygen');
  const [actual, reference] = (['actual', 'reference'] as const).map((key) => {
    const inRow = own?.value[`${key}_oxygen`];
    return inRow === undefined
      ? { value: general.at(key).value, place: general.place }
      : { value: inRow, place: own!.placeOf(`${key}_oxygen`) };
  }) as [{ value?: number; place: Place }, { value?: number; place: Place }];
  if (actual.value === undefined && reference.value === undefined) return undefined;
  if (actual.value === undefined || reference.value === undefined)
    refuse(
      (actual.value === undefined ? reference : actual).place,
      t`The actual and the reference oxygen go together.`,
      t`Give both \`actual_oxygen\` (実測酸素濃度) and \`reference_oxygen\` (基準酸素濃度). If the concentrations are as emitted, give neither.`,
    );
  const asFraction = (value: number): [string, string] => [
    t`An oxygen of ${value}% looks like a fraction.`,
    t`Write 12 for 12%.`,
  ];
  if (reference.value > 0 && reference.value < 1) refuse(reference.place, ...asFraction(reference.value));
  if (actual.value > 0 && actual.value < 1) inputs.warnings.add(actual.place, ...asFraction(actual.value));
  return { actual: actual.value, reference: reference.value };
}

function stackOf(
  entry: Entry<ExhaustSpec>,
  { own, place }: Member,
  context: Context,
): { stack?: Stack; dryGasNm3S?: number; oxygen?: Oxygen } {
  const spec = { ...entry.at('stack').value, ...own?.value };
  const placeOf = (key: keyof z.infer<typeof stack>): Place =>
    own?.value[key] === undefined ? entry.at('stack').at(key).place : own.placeOf(key);
  const { wet_gas: wetGas, dry_gas: dryGas, temperature, diameter, exit_speed: exitSpeed } = spec;
  const oxygen = oxygenOf(entry, own, context);
  const isStated = [wetGas, dryGas, temperature, diameter, exitSpeed, oxygen].some((value) => value !== undefined);
  if (!isStated && !entry.at('stack').given) return {};
  if (wetGas === undefined || temperature === undefined)
    refuse(
      place,
      t`A stack needs its \`wet_gas\` and \`temperature\`.`,
      t`Give both. In a table they are also headed 湿り排ガス量 and 排ガス温度.`,
    );
  if (exitSpeed !== undefined && diameter === undefined)
    refuse(placeOf('exit_speed'), t`Downwash needs the diameter too.`, t`Give \`diameter\`.`);
  const wetNm3S = readIn(wetGas, FLOW_NM3_S, later('a flow of gas'), placeOf('wet_gas'));
  const dryGasNm3S =
    dryGas === undefined ? undefined : readIn(dryGas, FLOW_NM3_S, later('a flow of gas'), placeOf('dry_gas'));
  if (dryGasNm3S !== undefined && dryGasNm3S > wetNm3S)
    refuse(
      placeOf('dry_gas'),
      t`There is more dry gas than wet gas, which includes it.`,
      t`Check whether they are swapped.`,
    );
  const actualM3S = (wetNm3S * (ZERO_C_IN_K + temperature)) / ZERO_C_IN_K;
  const tip =
    diameter === undefined
      ? undefined
      : { diameterM: diameter, exitSpeedMS: exitSpeed ?? actualM3S / ((Math.PI * diameter ** 2) / 4) };
  return {
    stack: {
      heatCalS: heatCalS(wetNm3S, temperature, coefficientsOf(context.root).recalled),
      gas: { wetNm3S, celsius: temperature },
      tip,
    },
    dryGasNm3S,
    oxygen,
  };
}

function warnOfSilence(sources: readonly PointSource[], entry: Entry<ExhaustSpec>, { root, inputs }: Context): void {
  for (const pollutant of emittedOf(root)) {
    const silent = sources.flatMap(({ name, items }) =>
      items.filter(({ rates }) => rates[pollutant] === undefined).map((item) => ({ ...item, name: item.name || name })),
    );
    const { fromFuel } = substanceOf(pollutant);
    const ratedRemedy = fromFuel
      ? t`Give each its \`${fromFuel}\`, which may be 0. A ship needs its \`fuel\` too.`
      : t`Machines and ships have no formula for ${pollutant}. To count it, give it in the source's \`emission\`.`;
    for (const [isRated, alike] of groups(silent, ({ rating }) => rating !== undefined))
      inputs.warnings.add(
        entry.place,
        t`No ${pollutant} is given for ${listSome([...new Set(alike.map(({ name }) => name))])}, so none is counted.`,
        isRated ? ratedRemedy : t`Give it, or write 0.`,
      );
  }
}

/** Loads a point, area or route, or one for each row or feature of `from`, whose own keys win. */
async function withoutWeather(source: string, entry: Entry<ExhaustSpec>, context: Context): Promise<PointSource[]> {
  const { root } = context;
  const { members, equipment } = await gather({
    members: () => loadMembers(entry, context),
    equipment: () => loadEquipment(entry, context),
  });
  const perGram = perGramOf(root);
  const rows = new Map(andOwn(EMITTED, root).map((each) => [each, { ...rowOf(root, each), perGram: perGram[each] }]));
  const sources = mapAll(members, (member, i): PointSource => {
    const { own, footprint, outline, place } = member;
    const setting = <K extends keyof z.infer<typeof perSource> & keyof ExhaustSpec>(key: K): Own[K] =>
      own?.value[key] ?? entry.at(key).value;
    const hours = workingHours(
      setting('hours'),
      own?.value.hours ? own.placeOf('hours') : entry.at('hours').place,
      context,
    );
    const daysPerYear = setting('days_per_year') ?? 365;
    const { stack, dryGasNm3S, oxygen } = stackOf(entry, member, context);
    const basis = { hoursPerDay: hours.length, daysPerYear, rows, dryGasNm3S, oxygen };
    const rates = { ...givenRates(located(entry, ['emission']), basis), ...(own && givenRates(own, basis)) };
    const items = [
      ...(Object.keys(rates).length > 0 ? [{ name: '', count: 1, rates }] : []),
      ...equipment(basis, coefficientsOf(root).recalled),
    ];
    if (items.length === 0)
      refuse(
        place,
        t`The source has no emission.`,
        t`Give \`emission\`, \`units\`, \`machines\` or \`ships\`; or columns such as "NOx (g/day)".`,
      );
    const count = setting('count') ?? 1;
    const one = {
      name: own ? `${source}/${own.value.name ?? i + 1}` : source,
      source,
      footprint,
      outline,
      group: String(setting('group') ?? DEFAULT_GROUP),
      outlet: {
        heightM:
          setting('height') ??
          refuse(place, t`The source has no \`height\`.`, t`Give the exhaust's height above the ground in metres.`),
        stack,
      },
      flueGas: stack && {
        dryNm3S: dryGasNm3S,
        oxygen,
        stated: { ...entry.at('emission').value, ...own?.value.emission },
      },
      hours,
      daysPerYear,
      joint: [],
      items,
    };
    return scaledPoint(one, count);
  });
  warnOfSilence(sources, entry, context);
  return sources;
}

/** A fault in the weather hides none of the source's own. */
export async function loadPointSources(
  source: string,
  entry: Entry<ExhaustSpec>,
  context: Context,
): Promise<PointSource[]> {
  const { sources, jointFor } = await gather({
    sources: () => withoutWeather(source, entry, context),
    jointFor: () => loadJointFrequency(entry.at('joint_frequency'), context),
  });
  return mapAll(sources, (each) => ({ ...each, joint: jointFor(each.hours) }));
}
