import type { Inputs } from '../../tables/files.js';
import type { Tree } from '../../tables/yaml/tree.js';
import type { Outcome, Working } from '../working.js';

export declare function engineTest(tree: Tree, file: string, inputs: Inputs, working: Working): Promise<Outcome>;
