import type { EvaluateOptions } from '../engine/evaluate.js';
import type { Backend } from '../engine/job.js';
import type { Case } from '../scenario/model.js';
import type { GridResult } from './grid.js';
import type { Series } from './hour-by-hour.js';
import type { Result } from './receptor.js';

export interface CaseResult {
  scenarioCase: Case;
  results: Result[];
  grids: GridResult[];
  /** Hour by hour, by receptor. */
  series: Map<string, Series[]>;
}

export interface AssessOptions extends Omit<EvaluateOptions, 'onCost'> {
  backend: Backend;
  /** Called with the share of the computing that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}
