import { least } from 'd3-array';
import { mapAllAsync } from '../faults.js';
import { cornersOf, type Grid } from '../geometry/grid.js';
import { readRaster, refuseOffGrid } from '../geometry/raster.js';
import { leastScale, roundScale, type Sheet } from '../geometry/sheet.js';
import { t } from '../language.js';
import { parseNumber } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import type { BaseLayer, MapStyle } from './model.js';
import { loadFeatures, namesFeatures } from './features.js';
import type { BaseLayerSpec, MapsSpec, TilesSpec } from './schema/report.js';
import { loadTiles } from './tiles.js';

function sheetOf(entry: Entry<MapsSpec | undefined>, grid: Grid): Sheet {
  const { paper = 'A4', orientation, scale } = entry.value ?? {};
  const stated = typeof scale === 'string' ? parseNumber(scale.split(/[:：/／]/)[1]!.trim()) : scale;
  const sheets = (orientation ? [orientation] : (['portrait', 'landscape'] as const)).map((each) => ({
    paper,
    orientation: each,
  }));
  const best = least(
    sheets.map((sheet) => ({ ...sheet, scale: roundScale(leastScale(grid, sheet)) })),
    (sheet) => sheet.scale,
  )!;
  if (scale === undefined) return best;
  const sheet = sheets.find((each) => leastScale(grid, each) <= stated!);
  const remedy = t`1:${best.scale} fills ${paper}. Use that, or change the paper or the grid.`;
  if (!sheet) return entry.at('scale').refuse(t`At ${scale} the grid does not fit the paper.`, remedy);
  if (stated! > 5 * best.scale) entry.at('scale').refuse(t`At ${scale} the map is too small to read.`, remedy);
  return { ...sheet, scale: stated! };
}

async function loadLayer(entry: Entry<BaseLayerSpec>, grid: Grid, context: Context): Promise<BaseLayer> {
  const [ref, crs, { inputs }] = [entry.tableRef(), await context.crs(), context];
  const credit = typeof entry.value === 'string' ? '' : String(entry.value.credit ?? '');
  return inputs.once(
    `base ${JSON.stringify([ref.file, entry.value, grid, crs?.epsg])}`,
    async (): Promise<BaseLayer> => {
      if (!namesFeatures(entry)) return { credit, raster: await readRaster(ref.file, entry.place, grid, crs, inputs) };
      const [low, high] = cornersOf(grid);
      const paths = (await loadFeatures(entry, context, { isEveryLayer: true }))
        .flatMap((feature) => feature.outlines())
        .filter((path) =>
          ([0, 1] as const).every((i) => path.some((at) => at[i] >= low[i]) && path.some((at) => at[i] <= high[i])),
        );
      return paths.length > 0 ? { credit, paths } : refuseOffGrid({ file: ref.file });
    },
  );
}

async function formatsOf(entry: Entry<MapsSpec | undefined>, context: Context): Promise<MapStyle['formats']> {
  const formats = entry.at('formats');
  if (formats.value?.includes('kml') && !(await context.crs()))
    formats.refuse(
      t`KML is in longitude and latitude, but the scenario has no crs.`,
      t`Add the plane zone of the site, such as crs: EPSG:6677 for Tokyo, or take kml out.`,
    );
  return formats.value ?? [];
}

/** How a case's grid is mapped. */
export async function loadMapStyle(grid: Grid, context: Context): Promise<MapStyle> {
  const entry = context.root.at('maps');
  const { style = 'filled', levels = {}, paper, orientation, scale } = entry.value ?? {};
  const sheet = sheetOf(entry, grid);
  return {
    sheet,
    isSheetStated: (paper ?? orientation ?? scale) !== undefined,
    formats: await formatsOf(entry, context),
    isFilled: style === 'filled',
    levels: Object.fromEntries(
      Object.entries(levels).map(([name, some]) => [name, [...new Set(some)].sort((a, b) => a - b)]),
    ),
    base: entry.at('base').given
      ? await mapAllAsync(entry.at('base').items(), (each) =>
          each.as<TilesSpec>().at('tiles').given
            ? loadTiles(each.as(), grid, sheet.scale, context)
            : loadLayer(each.as(), grid, context),
        )
      : [],
  };
}
