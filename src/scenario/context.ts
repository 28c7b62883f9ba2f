import type { Crs } from '../geometry/crs.js';
import type { Inputs } from '../tables/files.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Tree } from '../tables/yaml/tree.js';
import type { Background, MeasuredBackground } from './model.js';
import type { CaseSpec } from './schema/case.js';

/** What the merged scenario no longer shows. */
export interface AmongCases {
  /** The case's own changes. */
  patch: Tree;
  /** The groups that the sources of any case name. */
  namedGroups: ReadonlySet<string>;
}

/** What every part of a case is loaded with. */
export interface Context extends AmongCases {
  root: Entry<CaseSpec>;
  inputs: Inputs;
  /** A promise, so that a faulty `crs` stops only what needs it. */
  crs(): Promise<Crs | undefined>;
  /** The scenario's own background, which a receptor's overrides. */
  background(): Promise<Background>;
  /** Collects the backgrounds that come from measurements. */
  measured: MeasuredBackground[];
}
