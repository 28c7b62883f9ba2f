// The panel of what is selected: its name, where its shape comes from, and its form.
import { html, nothing, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import { live } from 'lit-html/directives/live.js';
import type { Shape } from '../protocol.js';
import { schemaAt } from '../schema-forms.js';
import { rootsIn } from '../yaml/change.js';
import { type KeyPath, valueAt } from '../yaml/values.js';
import { field } from './form.js';
import { rounded } from './geometry.js';
import { BOUNDARY, GRID, isList, isSamePath, itemName, itemsIn, liesIn } from './items.js';
import { notify, shownValue, state, update } from './state.js';
import { change, select } from './text.js';
import { t } from './words.js';

/** Whether any case has something at a path. */
export function isTaken(path: KeyPath): boolean {
  const { value } = state.parsed;
  return rootsIn(value).some((root) => valueAt(value, [...root, ...path]) !== undefined);
}

/** What is selected, unless the text or the case no longer has it. */
const selectedItem = (): string[] => (valueAt(shownValue(), state.selected) === undefined ? [] : state.selected);

export function removeSelected(): void {
  const item = selectedItem();
  const takesBoundary = isSamePath(item, GRID) && valueAt(shownValue(), BOUNDARY) !== undefined;
  if (item.length === 0 || !change((each) => each.remove(item))) return;
  update({ selected: [] });
  if (takesBoundary) notify(t`The site boundary is part of the grid, and went with it. Undo brings both back.`);
}

/** The form is made anew for each item, but not when its item is renamed, which would drop the focus. */
const form = { item: '', serial: 0 };

function renameSelected(event: Event): void {
  const [input, item] = [event.target as HTMLInputElement, selectedItem()];
  const renamed = [...item.slice(0, -1), input.value.trim()];
  const name = renamed.at(-1)!;
  if (isTaken(renamed)) update({ notice: t`The name "${name}" is already taken.` });
  else if (name !== '' && change((each) => each.rename(item, name))) {
    form.item = renamed.join('\n');
    if (item[0] === 'sources' && isTaken(['schedule']))
      notify(t`If the schedule's table has a row for this source, give it the new name too.`);
    return update({ selected: renamed });
  }
  input.value = item.at(-1)!;
}

/** One line or outline can be copied into the scenario, to the millimetre, and moved there. */
function fileNote({ item, keys, kind, paths, file }: Shape): TemplateResult {
  const path = [...item, ...keys];
  const corners = (paths[0] ?? []).slice(0, kind === 'area' ? -1 : undefined).map((at) => rounded(at, 3));
  const canCopy = paths.length === 1 && ['path', 'polygon', 'site_boundary'].includes(String(path.at(-1)));
  return html`<p class="file">
    ${t`The shape comes from ${file!}. To move it, change that file.`}
    ${canCopy ? html`<button id="copy-in" @click=${() => change((each) => each.set(path, corners))}>${t`Or copy it into the scenario`}</button>` : nothing}
  </p>`;
}

export function selectionPanel(): TemplateResult {
  const [whole, item, { schema, scene, findings }] = [shownValue(), selectedItem(), state];
  if (form.item !== item.join('\n')) [form.item, form.serial] = [item.join('\n'), form.serial + 1];
  const items = [[], ...itemsIn(whole)];
  const fromFiles = scene?.shapes.filter((shape) => isSamePath(shape.item, item) && shape.file) ?? [];
  const mark = (each: string[]): string =>
    each.length > 0 && findings.some((one) => one.isError && liesIn(one, each)) ? '⚠ ' : '';
  const choose = (event: Event): void => select(items[(event.target as HTMLSelectElement).selectedIndex]!);
  return html`
    <div class="line">
      <select id="item" aria-label=${t`What to edit`} @change=${choose}>
        ${items.map((each) => html`<option .selected=${live(isSamePath(each, item))}>${mark(each)}${itemName(each)}</option>`)}
      </select>
      <button id="delete" ?disabled=${item.length === 0} @click=${removeSelected}>${t`Delete`}</button>
    </div>
    ${keyed(
      form.serial,
      html`<fieldset ?disabled=${!state.parsed.isSound}>
        ${isList(item.slice(0, -1)) ? html`<label class="line">${t`Name`} <input id="name" .value=${item.at(-1)!} @change=${renameSelected} /></label>` : nothing}
        ${fromFiles.map(fileNote)}
        ${schema && field({ schema: schemaAt(schema, whole, item), path: item, value: valueAt(whole, item) }, true)}
      </fieldset>`,
    )}
  `;
}
