// What the page shows of a text that is being edited: its shapes, its faults and its results, as each is ready.
import { dirname, relative } from 'node:path';
import { emittedFor, type OwnRows } from '../../data/substances.js';
import { engineOptionsOf } from '../commands/options.js';
import { addTiles } from '../commands/tiles/add.js';
import { type Fault, formatFault, InputError } from '../faults.js';
import { cornersOf, type Grid } from '../geometry/grid.js';
import { currentLanguage } from '../language.js';
import { contextOf } from '../scenario/case.js';
import { loadScenario, readCases, type Scenario } from '../scenario/load.js';
import { ownRowsOf } from '../scenario/pollutants.js';
import { Inputs, sha256 } from '../tables/files.js';
import { mergePatch } from '../tables/yaml/tree.js';
import { formSchema } from './form-schema.js';
import { choicesOf, outcomeOf } from './outcome.js';
import type { Finding, Outcome, PreviewNews, PreviewRequest, Scene } from './protocol.js';
import { shapesOf, unlessFaulty } from './shapes.js';

/** Receptors in the first contours, and in the last. */
const COARSE = 1000;
const FINEST = 300_000;

function stagesFor(grid: Grid | undefined): { stage: Outcome['stage']; stride: number }[] {
  const strideFor = (count: number): number =>
    grid ? Math.min(Math.ceil(Math.sqrt((grid.columns * grid.rows) / count)), grid.columns - 1, grid.rows - 1) : 1;
  const [first, last] = [strideFor(COARSE), strideFor(FINEST)];
  const final = { stage: last > 1 ? 'thinned' : 'whole', stride: last } as const;
  return first > last ? [{ stage: 'coarse', stride: first }, final] : [final];
}

async function sceneOf(file: string, request: PreviewRequest, inputs: Inputs): Promise<[Scene, caseName: string]> {
  const { base, patches } = await readCases(file, inputs);
  const { name, tree: patch } = patches.find((each) => each.name === request.caseName) ?? patches[0]!;
  const merged = mergePatch(base, patch, () => undefined);
  const { context } = contextOf(merged, file, { patch, namedGroups: new Set() }, inputs);
  const own: OwnRows = (await unlessFaulty(() => ownRowsOf(context.root))) ?? new Map();
  const listed = (await unlessFaulty(() => context.root.at('pollutants').value)) ?? [];
  const schemaKey = JSON.stringify([currentLanguage(), [...own].map(([each, { unit }]) => [each, unit])]);
  const scene = {
    shapes: await shapesOf(context),
    crs: (await unlessFaulty(() => context.crs()))?.definition,
    substances: [...listed, ...listed.map(emittedFor), ...own.keys()],
    schema: schemaKey === request.schemaKey ? undefined : formSchema(own),
    schemaKey,
  };
  return [scene, name];
}

function findingsOf(file: string, faults: readonly Fault[], isError: boolean): Finding[] {
  return faults.map((fault) => {
    const named = relative(dirname(file), fault.file).replaceAll('\\', '/');
    return {
      isError,
      text: formatFault({ ...fault, file: named }),
      brief: `${fault.cause} ${fault.remedy}`,
      ...(fault.file === file ? { line: fault.line, key: fault.key } : { file: named }),
    };
  });
}

/** Tiles are shown if a run has kept them. None is fetched. */
async function baseMapOf(scenario: Scenario, known: string | undefined): Promise<PreviewNews['base']> {
  const { maps, grid, crs } = scenario.cases[0]!;
  const layers = (maps?.base ?? []).map((layer) => ({
    ...layer,
    tiles: layer.tiles && { ...layer.tiles, template: undefined },
  }));
  const marks = layers.map(({ credit, raster, paths, tiles }) => [
    credit,
    raster && [sha256(raster.bytes), raster.toPlane],
    paths,
    tiles?.folder,
  ]);
  const key = sha256(JSON.stringify([marks, grid, crs?.epsg]));
  if (key === known) return undefined;
  if (layers.length === 0) return { key };
  const owner = { ...scenario.cases[0]!, maps: { ...maps!, base: layers } };
  await addTiles({ ...scenario, cases: [owner], inputs: new Inputs() });
  const { flatten } = await import('../figures/map/base.js');
  const shown = owner.maps.base.map(({ credit, raster, paths }) => ({
    credit,
    paths,
    picture: raster && flatten(raster, grid!).href,
  }));
  return { key, map: { corners: cornersOf(grid!), layers: shown } };
}

/** Stops, by throwing, once `signal` is aborted. */
export async function* preview(
  file: string,
  request: PreviewRequest,
  signal: AbortSignal,
): AsyncGenerator<PreviewNews> {
  const inputs = new Inputs().assume(file, request.text);
  const [scene, caseName] = (await unlessFaulty(() => sceneOf(file, request, inputs))) ?? [];
  if (scene) yield { scene };

  let faults: readonly Fault[] = [];
  const all = await loadScenario(file, undefined, inputs).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    faults = error.faults;
  });
  const findings = (...more: Fault[]): Finding[] => [
    ...findingsOf(file, faults, true),
    ...findingsOf(file, [...inputs.warnings.list(), ...more], false),
  ];
  yield { findings: findings() };
  signal.throwIfAborted();

  // A fault in another case does not keep this one from being shown.
  const cases = (all ?? (await unlessFaulty(() => loadScenario(file, caseName, inputs))))?.cases;
  const owner = cases?.find(({ name }) => name === caseName);
  const choices = owner ? choicesOf(owner) : [];
  const choice = [request.choice, 'NO2'].flatMap((key) => choices.filter((each) => each.key === key))[0] ?? choices[0];
  yield { choices: { all: choices.map(({ key, name }) => ({ key, name })), chosen: choice?.key } };
  if (!owner || !choice) return;

  for (const [i, stage] of stagesFor(owner.grid).entries()) {
    const scenario = { file, cases: [owner], inputs: new Inputs() };
    const engine = { ...engineOptionsOf({ signal }), audit: undefined };
    yield { outcome: await outcomeOf(scenario, choice, stage, engine) };
    if (i === 0) yield { base: await baseMapOf(scenario, request.baseKey) };
    // What a coarser grid is warned of does not hold for the scenario's own.
    if (stage.stage === 'whole') yield { findings: findings(...scenario.inputs.warnings.list()) };
  }
}
