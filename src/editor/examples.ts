import { later, translate } from '../language.js';
import type { Setup } from './protocol.js';

/** The simplest first. */
const ABOUT = {
  road: later('One road with construction traffic'),
  town: later('A street network and a haul route from GIS files'),
  'logistics-centre': later("A development's works and opening years, with a car park and a schedule in Excel"),
  incinerator: later('Two furnaces, a building and six one-hour conditions'),
  harbour: later('Ships, machinery, a road and dust'),
  valley: later('A stack among hills, from elevation data and a CAD drawing'),
  landfill: later('Work units over areas, and dust fall'),
  earthworks: later('Machinery on a schedule of thirty months'),
  development: later('A road in two years, with and without a barrier'),
  'two-models': later("A road by the manual's formula and by similarity theory"),
  walkthrough: later('A road with hourly wind, laid out as a JMA download'),
  'island-roads': later('Five road sections of a published assessment'),
  'island-months': later('Two months of that assessment, on weekdays and holidays'),
  'engine-test': later("An engine's test record as a machine's factors"),
};

export const examples = (): Setup['examples'] =>
  Object.entries(ABOUT).map(([name, about]) => ({ name, about: translate(about) }));
