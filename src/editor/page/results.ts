// Keeps the faults and the results up with the text, and shows them.
import { html, nothing, type TemplateResult } from 'lit-html';
import type { Finding, PreviewNews } from '../protocol.js';
import { follow } from './api.js';
import { map, shownRows, toMap } from './map.js';
import { attempt, state, update, watch } from './state.js';
import { goToLine, view } from './text.js';
import { t } from './words.js';

/** Typing is left to pause first. */
const PAUSE_MS = 300;
const MOST_FINDINGS = 100;

let current = new AbortController();

/** Starts a new preview, which ends the one before. */
export function refresh(): void {
  current.abort();
  const { signal } = (current = new AbortController());
  const { parsed, caseName, choice } = state;
  const hear = ({ scene, findings, choices, outcome, base }: PreviewNews): void => {
    if (scene) update({ scene: { ...scene, parsed }, schema: scene.schema ?? state.schema });
    if (findings) update({ findings });
    if (choices?.chosen) update({ choices: choices.all, chosen: choices.chosen });
    if (outcome) update({ outcome, isStale: false });
    if (base) update({ base });
  };
  const compute = async (): Promise<void> => {
    const request = {
      text: parsed.text,
      caseName,
      choice,
      schemaKey: state.scene?.schemaKey,
      baseKey: state.base?.key,
    };
    try {
      await follow('preview', request, signal, hear);
    } finally {
      // Numbers of an earlier text are never left standing.
      if (!signal.aborted)
        update({ isComputing: false, isStale: false, outcome: state.isStale ? undefined : state.outcome });
    }
  };
  update({ isStale: true, isComputing: true });
  setTimeout(() => signal.aborted || attempt(compute), view.hasFocus ? PAUSE_MS : 0);
}

watch(
  () => state.saved.text !== undefined && refresh(),
  () => [state.parsed, state.caseName, state.choice, state.setup, state.saved.text === undefined],
);

function findingItem({ isError, text, line }: Finding): TemplateResult {
  const label = isError ? t`error: ${text}` : t`warning: ${text}`;
  return html`<li class=${isError ? 'error' : 'warning'}>
    ${line ? html`<button @click=${() => goToLine(line)}>${label}</button>` : label}
  </li>`;
}

function statusText(): string {
  const { outcome, isComputing, isStale, findings } = state;
  if (isStale) return t`Computing…`;
  if (!outcome)
    return findings.some(({ isError }) => isError) ? t`There are no results until the errors are put right.` : '';
  if (isComputing && outcome.stage === 'coarse') return t`These contours are coarse. Finer ones follow…`;
  if (outcome.stage !== 'whole')
    return t`The grid is large, so these contours are from a part of it. The whole run uses all of it.`;
  return outcome.bands.length === 0
    ? t`There are no contours: there is no grid for this, or it is the same everywhere.`
    : '';
}

export function resultsPanel(): TemplateResult {
  const { outcome, findings } = state;
  const rows = shownRows();
  const left = (outcome?.rows.length ?? 0) - rows.length;
  return html`
    <ul id="findings">
      ${findings.slice(0, MOST_FINDINGS).map(findingItem)}
    </ul>
    <p id="status" role="status">${statusText()}</p>
    ${
      outcome
        ? html`<div class="outcome">
            <p id="legend">
              <b>${outcome.title}</b
              >${outcome.bands.map(({ name, colour }) => html`<span><i style="background: ${colour}"></i>${name}</span>`)}
            </p>
            <table id="results">
              <tr>
                <th colspan="2">${t`Receptor`}</th>
                ${outcome.headings.map((each) => html`<th>${each}</th>`)}
              </tr>
              ${rows.map(
                ({ name, at, cells, isJudged, isExceeded }) =>
                  html`<tr class=${isExceeded ? 'error' : ''} @click=${() => map.panTo(toMap(at))}>
                    <th>${name}</th>
                    <th>${isExceeded ? t`EXCEEDS` : isJudged ? t`meets` : ''}</th>
                    ${cells.map((cell) => html`<td>${cell}</td>`)}
                  </tr>`,
              )}
            </table>
            ${left > 0 ? html`<p>${t`The whole run lists ${left} more receptors.`}</p>` : nothing}
          </div>`
        : nothing
    }
  `;
}
