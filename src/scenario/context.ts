import type { Crs } from '../geometry/crs.js';
import type { Inputs } from '../tables/files.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Background, MeasuredBackground } from './model.js';
import type { CaseSpec } from './schema/case.js';

/** What every part of a case is loaded with. */
export interface Context {
  root: Entry<CaseSpec>;
  inputs: Inputs;
  /** A promise, so that a faulty `crs` stops only what needs it. */
  crs(): Promise<Crs | undefined>;
  /** The scenario's own background, which a receptor's overrides. */
  background(): Promise<Background>;
  /** Collects the backgrounds that come from measurements. */
  measured: MeasuredBackground[];
}
