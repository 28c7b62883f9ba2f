// All that the page shows. The text is the one source of truth, and the rest follows from it.
import type { Opened } from '../../commands/scenario-file.js';
import type { Finding, Outcome, PreviewNews, RunNews, Scene, Setup } from '../protocol.js';
import type { FormSchema } from '../schema-forms.js';
import { caseIn, caseNamesIn } from '../yaml/change.js';
import { Parsed } from '../yaml/parsed.js';
import { type Value, valueAt, withValue } from '../yaml/values.js';

interface State {
  setup: Setup;
  /** The file as it was last opened or saved, and as it is now, if it has changed on disk since. */
  saved: Opened;
  onDisk?: Opened;
  parsed: Parsed;
  caseName: string;
  isCaseOnly: boolean;
  /** The quantity that was asked for, and the one that is shown, since a case may lack the first. */
  choice: string;
  chosen?: string;
  /** The keys of what the form shows. With none, it shows the whole scenario. */
  selected: string[];
  /** `parsed` is the text that it was made from. */
  scene?: Scene & { parsed: Parsed };
  schema?: FormSchema;
  findings: Finding[];
  choices: NonNullable<PreviewNews['choices']>['all'];
  /** An outcome is stale from a change until the first results of it. */
  outcome?: Outcome;
  isStale: boolean;
  isComputing: boolean;
  base?: PreviewNews['base'];
  hasGsi: boolean;
  tool?: string;
  run?: RunNews & { text: string; stop: AbortController };
  notice?: string;
  /** The last notice that came of a failed request. */
  failure?: string;
}

export const state = {
  ...{ parsed: new Parsed(''), caseName: '', choice: '', selected: [], findings: [], choices: [] },
  ...{ isCaseOnly: false, isStale: false, isComputing: false, hasGsi: false },
} as Partial<State> as State;

const watchers: (() => void)[] = [];
let isDue = false;

/** Changes that are made together are shown together. */
export function update(changes: Partial<State> = {}): void {
  Object.assign(state, changes);
  const names = caseNamesIn(state.parsed.value);
  if (state.parsed.isSound && !names.includes(state.caseName)) state.caseName = names[0] ?? '';
  if (state.parsed.isSound && names.length === 0) state.isCaseOnly = false;
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const watcher of watchers) watcher();
  });
}

/** Calls `show` after each update, or if `needs` is given, after one that changes any of those. */
export function watch(show: () => void, needs?: () => unknown[]): void {
  let last: unknown[] | undefined;
  watchers.push(() => {
    const now = needs?.();
    if (now && last?.every((each, i) => each === now[i])) return;
    last = now;
    show();
  });
}

/** Adds to what the page says of the last change. The next change clears it all. */
export function notify(text: string): void {
  update({ notice: [state.notice, text].filter(Boolean).join('\n') });
}

/** Runs a job, and shows its failure. */
export function attempt(job: () => Promise<unknown>): void {
  job().catch((error: Error) => update({ notice: error.message, failure: error.message }));
}

/** The scenario as the chosen case has it, with the list of cases. */
export function shownValue(): Value | undefined {
  const { value } = state.parsed;
  return withValue(caseIn(value, state.caseName), ['cases'], valueAt(value, ['cases']));
}

export const isUnsaved = (): boolean => state.saved.text !== undefined && state.parsed.text !== state.saved.text;
