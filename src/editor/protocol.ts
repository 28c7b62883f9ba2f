// What the server and the page tell each other.
import type { Fault } from '../faults.js';
import type { Corners, Path, XY } from '../geometry/plane.js';
import type { Language } from '../language.js';
import type { FormSchema } from './schema-forms.js';

export interface Setup {
  language: Language;
  /** The file's name, without its folder. */
  name: string;
  /** The language's texts, by their English. */
  texts: Record<string, string>;
  examples: { name: string; about: string }[];
}

export interface Shape {
  /** The keys of the source, building or receptor, which its form shows. */
  item: string[];
  /** The key within it that holds the geometry. None if the item is the geometry. */
  keys: (string | number)[];
  role: 'source' | 'building' | 'receptor' | 'section' | 'grid' | 'boundary';
  kind: 'point' | 'line' | 'area';
  /** In metres. A point is a path of one position, and an area's rings are closed. */
  paths: readonly Path[];
  /** The file that the geometry comes from, as the scenario names it. Then it cannot be moved. */
  file?: string;
}

export interface Scene {
  shapes: Shape[];
  /** PROJ's definition. */
  crs?: string;
  /** The substances that the case reports or defines. */
  substances: string[];
  /** Sent only if the page's is for other substances of the user's own. */
  schema?: FormSchema;
  schemaKey: string;
}

/** `line` is given only for a fault in the scenario itself, and `text` says all of it. */
export interface Finding extends Pick<Fault, 'line' | 'key'> {
  isError: boolean;
  text: string;
  /** The cause and the remedy alone. */
  brief: string;
  /** The other file that it lies in, as a shape names it. */
  file?: string;
}

interface BaseMap {
  corners: Corners;
  layers: { credit: string; picture?: string; paths?: readonly Path[] }[];
}

export interface Row {
  name: string;
  at: XY;
  /** A maximum is found by the run, and is not one of the scenario's receptors. */
  isMaximum: boolean;
  isJudged: boolean;
  isExceeded: boolean;
  cells: string[];
}

export interface Outcome {
  /** Finer ones follow a coarse one. A thinned one is the last, of a grid too large to compute at each change. */
  stage: 'coarse' | 'thinned' | 'whole';
  title: string;
  bands: { name: string; colour: string; rings: Path[] }[];
  headings: string[];
  rows: Row[];
}

export interface PreviewRequest {
  text: string;
  caseName: string;
  choice: string;
  /** What the page holds already. */
  schemaKey?: string;
  baseKey?: string;
}

/** A preview is a stream of these, one on each line, in this order. */
export interface PreviewNews {
  scene?: Scene;
  findings?: Finding[];
  /** What can be shown of the case, and which is. Empty if it has faults. */
  choices?: { all: { key: string; name: string }[]; chosen?: string };
  outcome?: Outcome;
  base?: { key: string; map?: BaseMap };
  failure?: string;
}

export interface RunNews {
  progress?: { stage: 'computing' | 'writing'; share: number };
  /** `files` are those that can be fetched. */
  done?: { out: string; files: string[]; warnings: string[] };
  failure?: string;
}
