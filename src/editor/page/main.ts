// The editor's page: its layout, and the keys and events of the whole window.
import { html, nothing, render, type TemplateResult } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import type { Opened } from '../../commands/scenario-file.js';
import type { Setup } from '../protocol.js';
import { caseNamesIn } from '../yaml/change.js';
import { ask } from './api.js';
import { bars, lookAtDisk, save, saveAndRun, take } from './file.js';
import { map } from './map.js';
import { refresh, resultsPanel } from './results.js';
import { removeSelected, selectionPanel } from './selection.js';
import { fit } from './shapes.js';
import { attempt, isUnsaved, state, update, watch } from './state.js';
import { history, view } from './text.js';
import { toolButtons } from './tools.js';
import { cancelTyping, endTyping, typedField } from './typing.js';
import { setTexts, t } from './words.js';

const LOOK_MS = 3000;

async function setUp(): Promise<Setup> {
  const setup = await ask<Setup>('setup');
  setTexts(setup.texts);
  document.documentElement.lang = setup.language;
  return setup;
}

async function switchLanguage(): Promise<void> {
  const address = new URL(location.href);
  address.searchParams.set('lang', state.setup.language === 'ja' ? 'en' : 'ja');
  window.history.replaceState(null, '', address);
  update({ setup: await setUp() });
}

function box(
  id: string,
  label: string,
  options: [value: string, name: string][],
  chosen: string | undefined,
  choose: (value: string) => void,
): TemplateResult {
  return html`<label ?hidden=${options.length === 0}
    >${label}
    <select id=${id} @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
      ${options.map(([value, name]) => html`<option value=${value} .selected=${live(value === chosen)}>${name}</option>`)}
    </select></label
  >`;
}

const languageButton = (): TemplateResult =>
  html`<button id="page-language" @click=${() => attempt(switchLanguage)}>
    ${state.setup.language === 'ja' ? 'English' : '日本語'}
  </button>`;

function header(): TemplateResult {
  const cases = caseNamesIn(state.parsed.value);
  return html`<header>
    <h1>${state.setup.name}</h1>
    <button id="save" class=${isUnsaved() ? 'main' : ''} @click=${() => attempt(save)}>
      ${isUnsaved() ? t`Save` : t`Saved`}
    </button>
    <button id="undo" ?disabled=${!history.canUndo()} @click=${history.undo}>${t`Undo`}</button>
    <button id="redo" ?disabled=${!history.canRedo()} @click=${history.redo}>${t`Redo`}</button>
    ${box(
      'case',
      t`Case`,
      cases.map((name) => [name, name]),
      state.caseName,
      (caseName) => update({ caseName }),
    )}
    <label ?hidden=${cases.length === 0}
      ><input
        id="case-only"
        type="checkbox"
        .checked=${state.isCaseOnly}
        @change=${() => update({ isCaseOnly: !state.isCaseOnly })}
      />${t`Change only this case`}</label
    >
    ${box(
      'pollutant',
      t`Pollutant`,
      state.choices.map(({ key, name }) => [key, name]),
      state.chosen,
      (choice) => update({ choice, chosen: choice }),
    )}
    <button
      id="run"
      class="main"
      ?disabled=${state.run !== undefined && !state.run.done}
      @click=${() => attempt(saveAndRun)}
    >
      ${t`Save and run it all`}
    </button>
    ${languageButton()}
  </header>`;
}

function editor(): TemplateResult {
  const hasCrs = state.scene?.crs !== undefined;
  return html`${header()}${bars()}
    <main class=${state.isStale ? 'stale' : ''} aria-busy=${state.isComputing}>
      <section id="place">
        <nav>
          ${t`Draw:`} ${toolButtons()}
          <button id="fit" @click=${() => fit()}>${t`Show all`}</button>
          <label title=${hasCrs ? nothing : t`This needs the scenario's crs.`}
            ><input
              id="gsi"
              type="checkbox"
              ?disabled=${!hasCrs}
              .checked=${state.hasGsi}
              @change=${() => update({ hasGsi: !state.hasGsi })}
            />${t`GSI map (needs the internet)`}</label
          >
        </nav>
        ${map.getContainer()}
        <div id="below">${resultsPanel()}</div>
      </section>
      <section id="form">${selectionPanel()}</section>
      <section id="text">${view.dom}</section>
    </main>`;
}

function examples(): TemplateResult {
  const start = (name: string): void => attempt(async () => take(await ask<Opened>('example', { name })));
  return html`<header>
      <h1>${state.setup.name}</h1>
      ${languageButton()}
    </header>
    ${bars()}
    <section id="examples">
      <p>
        ${t`There is no such file yet. Choose an example to start from: it is written there, with its tables beside it. Replace its data with your own.`}
      </p>
      ${state.setup.examples.map(({ name, about }) => html`<button id="example-${name}" @click=${() => start(name)}><b>${about}</b>${name}</button>`)}
    </section>`;
}

function onKey(event: KeyboardEvent): void {
  const key = `${event.ctrlKey || event.metaKey ? '^' : ''}${event.shiftKey ? '+' : ''}${event.key.toLowerCase()}`;
  const isTyping = view.hasFocus || typedField() !== undefined;
  const acts: Record<string, (() => unknown) | false> = {
    '^s': state.saved.text !== undefined && (() => attempt(save)),
    '^z': !isTyping && history.undo,
    '^y': !isTyping && history.redo,
    '^+z': !isTyping && history.redo,
    delete: map.getContainer().contains(event.target as Node) && removeSelected,
    escape: typedField() ? cancelTyping : state.tool !== undefined && (() => update({ tool: undefined })),
  };
  const act = acts[key];
  // While Japanese is being composed, its keys are the input method's.
  if (!act || event.isComposing) return;
  event.preventDefault();
  act();
}

const [setup, opened] = await Promise.all([setUp(), ask<Opened>('file')]);
update({ setup });
take(opened);
watch(() => {
  document.title = `${isUnsaved() ? '● ' : ''}${state.setup.name} - Kazashimo`;
  render(state.saved.text === undefined ? examples() : editor(), document.body);
});

addEventListener('keydown', onKey);
addEventListener('beforeunload', (event) => {
  endTyping();
  if (isUnsaved()) event.preventDefault();
});
// A table may have been changed in Excel meanwhile.
addEventListener('focus', () => state.saved.text !== undefined && refresh());
setInterval(() => attempt(lookAtDisk), LOOK_MS);
