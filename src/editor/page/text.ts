// The YAML in a text editor. The map and the form change it too, so its history undoes all three.
import { isolateHistory, redo, redoDepth, undo, undoDepth } from '@codemirror/commands';
import { yaml, yamlLanguage } from '@codemirror/lang-yaml';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Transaction } from '@codemirror/state';
import type { ViewUpdate } from '@codemirror/view';
import { basicSetup, EditorView } from 'codemirror';
import type { CompletionContext } from '@codemirror/autocomplete';
import { caseNamesIn, Change, statedAt } from '../yaml/change.js';
import { Parsed } from '../yaml/parsed.js';
import { RewriteError } from '../yaml/rewrite.js';
import { type KeyPath, startsWith, valueAt } from '../yaml/values.js';
import { completions } from './completion.js';
import { isSamePath, itemsIn } from './items.js';
import { shownValue, state, update, watch } from './state.js';
import { t } from './words.js';

/** The form and the map go to what the cursor is in. */
function followCursor(offset: number): void {
  const { path } = state.parsed.pathTo(offset);
  const isInCase = path[0] === 'cases' && caseNamesIn(state.parsed.value).includes(String(path[1]));
  if (isInCase) update({ caseName: String(path[1]) });
  const item = itemsIn(shownValue()).findLast((each) => startsWith(isInCase ? path.slice(2) : path, each)) ?? [];
  if (!isSamePath(item, state.selected)) update({ selected: item });
}

function hear({ docChanged, transactions, state: { doc, selection } }: ViewUpdate): void {
  if (docChanged) update({ parsed: new Parsed(doc.toString()), notice: undefined });
  const isByHand = transactions.some((each) => ['select', 'input', 'delete'].some((kind) => each.isUserEvent(kind)));
  if (isByHand && state.parsed.isSound) followCursor(selection.main.head);
}

export const view = new EditorView({
  extensions: [
    basicSetup,
    yaml(),
    yamlLanguage.data.of({ autocomplete: (context: CompletionContext) => completions(context, state.schema) }),
    lintGutter(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'YAML' }),
    EditorView.updateListener.of(hear),
  ],
});

/** Replaces only what differs, as one step of the history. */
export function setText(text: string, isUndoable = true): void {
  const old = state.parsed.text;
  let [from, end] = [0, 0];
  while (from < old.length && old[from] === text[from]) from++;
  while (end < Math.min(old.length, text.length) - from && old.at(-1 - end) === text.at(-1 - end)) end++;
  view.dispatch({
    changes: { from, to: old.length - end, insert: text.slice(from, text.length - end) },
    annotations: [isolateHistory.of('full'), Transaction.addToHistory.of(isUndoable)],
    effects: EditorView.scrollIntoView(from, { yMargin: 160 }),
  });
}

/** Places by the user's own names: `works › digger › polygon`. */
const placesText = (paths: readonly KeyPath[]): string =>
  [
    ...new Set(
      paths.map((path) =>
        path.filter((key, i) => i === path.length - 1 || !/^(cases|sources)$/.test(String(key))).join(' › '),
      ),
    ),
  ].join(t`, `);

/** What a change did, or did not do, beyond the place that the user touched. */
function sideEffects(made: Change): string {
  const [followed, detached, left] = [made.alsoChanged(), made.detached, made.leftBehind].map(placesText);
  const cases = made.otherCases().join(t`, `);
  return [
    cases &&
      t`This also changed these cases: ${cases}. For one case alone, undo, and first tick "Change only this case".`,
    followed && t`These are written to follow this value, so they changed too: ${followed}`,
    detached && t`These were shared with another place. They now stand alone, and no longer follow it: ${detached}`,
    left &&
      t`These share this value, but a change for one case does not reach them. Change them too if need be: ${left}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Makes a change from the map or the form, and says whether it could. */
export function change(job: (change: Change) => void): boolean {
  const made = new Change(state.parsed, state.caseName, state.isCaseOnly);
  try {
    job(made);
  } catch (error) {
    if (!(error instanceof RewriteError)) throw error;
    const notice = state.parsed.isSound
      ? t`This cannot be rewritten safely. Change it in the text.`
      : t`The text is not valid YAML. Put that right first, or undo.`;
    update({ notice });
    return false;
  }
  if (made.parsed.text === state.parsed.text) return true;
  setText(made.parsed.text);
  update({ notice: sideEffects(made) || undefined });
  return true;
}

export function goToLine(line: number): void {
  const anchor = view.state.doc.line(Math.min(line, view.state.doc.lines)).from;
  const indent = /^\s*/.exec(view.state.doc.lineAt(anchor).text)![0].length;
  view.dispatch({ selection: { anchor: anchor + indent }, scrollIntoView: true, userEvent: 'select' });
  view.focus();
}

/** Selects an item, and shows its lines. */
export function select(item: string[]): void {
  update({ selected: item });
  const { parsed, caseName } = state;
  const path = valueAt(parsed.value, item) === undefined ? statedAt(parsed.value, caseName, item) : item;
  const anchor = parsed.entriesAlong(path).at(-1)?.key.range[0];
  if (anchor !== undefined)
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'start', yMargin: 80 }) });
}

export const history = {
  undo: () => undo(view),
  redo: () => redo(view),
  canUndo: () => undoDepth(view.state) > 0,
  canRedo: () => redoDepth(view.state) > 0,
};

watch(
  () => {
    const { doc } = view.state;
    const marks = state.findings.flatMap(({ line, isError, brief }) => {
      if (line === undefined) return [];
      const { from, to, text } = doc.line(Math.min(line, doc.lines));
      return { from: from + text.search(/\S|$/), to, severity: isError ? 'error' : 'warning', message: brief } as const;
    });
    view.dispatch(setDiagnostics(view.state, marks));
  },
  () => [state.findings],
);
