// Opening, saving and running the file. Nothing is overwritten or dropped unless the user chooses so.
import { html, nothing, type TemplateResult } from 'lit-html';
import type { Opened, Saved } from '../../commands/scenario-file.js';
import type { RunNews } from '../protocol.js';
import { addressOf, ask, follow } from './api.js';
import { attempt, isUnsaved, state, update } from './state.js';
import { setText } from './text.js';
import { endTyping } from './typing.js';
import { t } from './words.js';

/** Takes the file's text. Undo brings back what it replaces. */
export function take(opened: Opened): void {
  if (opened.text !== undefined) setText(opened.text, state.saved?.text !== undefined);
  update({ saved: opened, onDisk: undefined });
}

/** Saves and looks at the disk take turns, or one's own save would seem to be another's change. */
let turn: Promise<unknown> = Promise.resolve();
function inTurn<T>(job: () => Promise<T>): Promise<T> {
  const own = turn.then(job);
  turn = own.catch(() => undefined);
  return own;
}

export function save(over?: Opened): Promise<boolean> {
  endTyping();
  return inTurn(async () => {
    const { text } = state.parsed;
    const answer = await ask<Saved>('save', { text, version: (over ?? state.saved).version });
    if (answer.isConflict) update({ onDisk: await ask<Opened>('file') });
    else {
      const notice = answer.isNowUtf8
        ? t`Shift_JIS lacks a character of the text, so the file is now UTF-8.`
        : undefined;
      update({ saved: { text, version: answer.version }, onDisk: undefined, notice });
    }
    return !answer.isConflict;
  });
}

export const lookAtDisk = (): Promise<void> =>
  inTurn(async () => {
    const now = await ask<Opened>('file');
    if (now.version === state.saved.version) return state.onDisk && update({ onDisk: undefined });
    if (isUnsaved() || now.text === undefined) return update({ onDisk: now });
    take(now);
    update({ notice: t`The file changed on disk, and is shown as it is now.` });
  });

/** The run's record names the file's own bytes, so it is saved first. */
export async function saveAndRun(): Promise<void> {
  if (!(await save())) return;
  const run = { text: state.saved.text!, stop: new AbortController() };
  update({ run });
  try {
    await follow<RunNews>('run', { version: state.saved.version }, run.stop.signal, (news) =>
      update({ run: { ...run, ...news } }),
    );
  } finally {
    if (!state.run?.done) update({ run: undefined });
  }
}

function downloadCopy(): void {
  const href = URL.createObjectURL(new Blob([state.parsed.text]));
  Object.assign(document.createElement('a'), { href, download: state.setup.name }).click();
}

function runBar({ progress, done, stop, text }: NonNullable<typeof state.run>): TemplateResult {
  const percent = Math.floor(100 * (progress?.share ?? 0));
  if (!done)
    return html`<div id="run-bar" class="bar">
      <progress max="100" value=${percent}></progress>
      ${progress?.stage === 'writing' ? t`writing ${percent}%` : t`computing ${percent}%`}
      <button @click=${() => stop.abort()}>${t`Stop`}</button>
    </div>`;
  const names: Record<string, string> = {
    'report.docx': t`The chapter (Word)`,
    'tables.xlsx': t`The tables (Excel)`,
    'report.html': t`The chapter with its map (HTML)`,
  };
  return html`<div id="run-bar" class="bar">
    ${done.files.map((name) => html`<a href=${addressOf(`output/${name}`)} download>${names[name]}</a>`)}
    <span>${t`All the files are in ${done.out}`}</span>
    ${text === state.parsed.text ? nothing : html`<b class="error">${t`The scenario has changed since this run.`}</b>`}
    <button @click=${() => update({ run: undefined })}>${t`Close`}</button>
    ${
      done.warnings.length > 0
        ? html`<details>
            <summary>${t`Warnings: ${done.warnings.length}`}</summary>
            ${done.warnings.map((each) => html`<p>${each}</p>`)}
          </details>`
        : nothing
    }
  </div>`;
}

/** What needs the user's eye or choice, under the header. */
export function bars(): TemplateResult {
  const { onDisk, notice, run } = state;
  const copy = html`<button @click=${downloadCopy}>${t`Download a copy`}</button>`;
  return html`
    ${
      onDisk
        ? html`<div id="conflict" class="bar warning" role="alert">
            ${t`The file has changed on disk.`} ${t`Your changes here are not saved.`}
            <button id="overwrite" @click=${() => attempt(() => save(onDisk))}>${t`Save mine over it`}</button>
            <button id="take" ?disabled=${onDisk.text === undefined} @click=${() => take(onDisk)}>
              ${t`Take the one on disk`}
            </button>
            ${copy}
          </div>`
        : nothing
    }
    ${notice ? html`<div id="notice" class="bar warning" role="alert"><span>${notice}</span>${isUnsaved() && notice === state.failure ? copy : nothing}<button @click=${() => update({ notice: undefined })}>${t`Close`}</button></div>` : nothing}
    ${run ? runBar(run) : nothing}
  `;
}
