/**
 * How far a coefficient has been verified. The manuals themselves were not at hand.
 * - `checked`: reproduces numbers printed in a published assessment.
 * - `read`: printed in an assessment or on a public page, with no printed result to check against.
 * - `recalled`: the usual form, not compared with any opened text. A scenario can override it.
 * - `ours`: the manuals leave it open, and this is the project's choice.
 * - `given`, `fitted`: stated by the scenario, or fitted to its stations.
 */
export type Standing = 'checked' | 'read' | 'recalled' | 'ours' | 'given' | 'fitted';
