import { ROAD } from '../../../../data/road.js';
import type { Emitted } from '../../../../data/substances.js';
import { roadEmission, roadSourceHeightM, type Traffic } from '../../../emissions/road-emission.js';
import { gather, type Place, refuse } from '../../../faults.js';
import type { Path } from '../../../geometry/plane.js';
import { t } from '../../../language.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import type { Context } from '../../context.js';
import type { Road, RoadFactors } from '../../model.js';
import { perGramOf } from '../../pollutants.js';
import { similarityOf } from '../../road-model.js';
import { crossSection, type CrossSection, type RoadSpec } from '../../schema/roads.js';
import { checkedSegments, loadPaths } from '../../shapes.js';
import { loadRoadWind } from '../../weather.js';
import { loadFactors } from './factors.js';
import { loadGroups } from './traffic.js';

export type Shape = Pick<Road, 'shape' | 'heightStanding' | 'structure'>;

/** A cross-section's shape. Warnings about it are put at `source`, so that a network's links share them. */
export function shapeOf(spec: CrossSection, place: Place, source: Place, context: Context): Shape {
  const { inputs } = context;
  const { width, height, structure, structure_height: structureHeight, barrier = false } = spec;
  const hasBarrier = typeof barrier === 'number' ? barrier >= ROAD.barrierFromM : barrier;
  const initialSpreadM = similarityOf(context)?.initialSpreadM;
  const shape = { widthM: width, barrier: hasBarrier, ...(initialSpreadM !== undefined && { initialSpreadM }) };
  const stated = {
    kind: structure,
    heightM: structureHeight,
    barrierM: typeof barrier === 'number' ? barrier : undefined,
  };
  if (height !== undefined && (structureHeight || (typeof barrier === 'number' && barrier > 0))) {
    const cause = t`The source height is \`height\`, ${height} m, whatever the height of the structure or the barrier.`;
    inputs.warnings.add(source, cause, t`Remove \`height\` to have it follow from them.`);
  }
  if (height !== undefined)
    return { shape: { ...shape, sourceHeightM: height }, heightStanding: 'given', structure: stated };
  if (barrier === true) {
    refuse(
      place,
      t`The source height depends on the barrier's.`,
      t`Give \`barrier\` as a height in metres, or the source \`height\`, which is not the barrier's.`,
    );
  }
  const isRaised = structure === 'embankment' || structure === 'viaduct';
  if (isRaised && structureHeight === undefined) {
    refuse(
      place,
      structure === 'viaduct' ? t`The viaduct has no height.` : t`The embankment has no height.`,
      t`Give \`structure_height\` in metres, or the source \`height\`.`,
    );
  }
  if (structureHeight && !isRaised && structure !== 'cut') {
    refuse(
      place,
      t`\`structure_height\` is given for a road at grade.`,
      t`Set \`structure\` to embankment or viaduct.`,
    );
  }
  if (structure === undefined) {
    inputs.warnings.add(
      source,
      t`With no \`height\` and no \`structure\`, the road is taken to be at grade.`,
      t`State \`structure: at-grade\`, or whichever it is.`,
    );
  }
  const sourceHeightM = roadSourceHeightM(structure ?? 'at-grade', structureHeight ?? 0, barrier || 0);
  return {
    shape: { ...shape, sourceHeightM },
    heightStanding: 'recalled',
    structure: { ...stated, kind: structure ?? 'at-grade' },
  };
}

/** The cross-section keys that a source gives. */
export function crossSectionOf(entry: Entry<Partial<CrossSection>>): Partial<CrossSection> {
  const pairs = crossSection.keyof().options.map((key) => [key, entry.at(key).value] as const);
  return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
}

export function geometryOf(paths: readonly Path[], place: Place): Pick<Road, 'paths' | 'segments'> {
  return { paths, segments: checkedSegments(paths, place) };
}

/** The ml or mg in a gram of what vehicles emit. One with no mass must have factors of 0. */
export function vehiclesPerGram(pollutant: Emitted, factors: readonly number[], { root }: Context): number {
  const perGram = perGramOf(root)[pollutant];
  if (!perGram && factors.some(Boolean))
    root
      .at('pollutants')
      .refuse(
        t`A road's factors are in g/km, and the mass of ${pollutant} is not known.`,
        t`Give factors of 0. For a gas of your own, give its \`molar_mass\` under \`substances\`.`,
      );
  return perGram?.value ?? 0;
}

export function emissionsOf(
  traffic: readonly (readonly [group: string, Traffic])[],
  factors: readonly RoadFactors[],
  context: Context,
): Pick<Road, 'factors' | 'traffic' | 'emissions'> {
  const perGram = factors.map(({ pollutant, gKm }) =>
    vehiclesPerGram(pollutant, [...gKm.small, ...gKm.large], context),
  );
  return {
    factors: [...factors],
    traffic: traffic.map(([group, vehicles]) => ({ group, ...vehicles })),
    emissions: traffic.flatMap(([group, vehicles]) =>
      factors.map(({ pollutant, gKm }, i) => ({
        group,
        pollutant,
        byHour: roadEmission(vehicles, gKm, perGram[i]!),
      })),
    ),
  };
}

export async function loadRoad(name: string, entry: Entry<RoadSpec>, context: Context): Promise<Road> {
  const { geometry, shape, wind, traffic, factors } = await gather({
    geometry: async () => geometryOf(await loadPaths(entry.at('path'), context), entry.at('path').place),
    shape: () => shapeOf(crossSectionOf(entry) as CrossSection, entry.place, entry.place, context),
    wind: () => loadRoadWind(name, entry.at('wind_by_hour'), context),
    traffic: () => loadGroups(entry.at('traffic'), context),
    factors: async () => (await loadFactors(entry.at('factors'), context))(),
  });
  return {
    name,
    source: name,
    ...geometry,
    ...shape,
    ...wind(shape.shape.sourceHeightM),
    ...emissionsOf(traffic, factors, context),
  };
}
