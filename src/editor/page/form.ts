// A form for any part of the scenario, made from its schema.
import { html, noChange, nothing, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import { live } from 'lit-html/directives/live.js';
import { choicesOf, type FormSchema, formsFor, formsOf, memberOf, tagOf, unitOf } from '../schema-forms.js';
import { statedAt } from '../yaml/change.js';
import { differences, entriesIn, type KeyPath, keyText, type Value, valueAt } from '../yaml/values.js';
import { otherPosition } from './geometry.js';
import { isList } from './items.js';
import { notify, state, update } from './state.js';
import { change, select } from './text.js';
import { isInline, lineOf, typedValue } from './typed.js';
import { typedField } from './typing.js';
import { t } from './words.js';

interface Field {
  schema: FormSchema;
  path: KeyPath;
  value: Value | undefined;
  /** A map that is needed shows its keys before it has any. */
  isNeeded?: boolean;
  /** It stands under a name of the user's, or in a list. */
  isMember?: boolean;
}

/** The form that was chosen for a value that fits several, by its path. */
const chosenForms = new Map<string, number>();

/** A name or an item that has no value yet stays in the text with this, which is a fault. Left out, it would go unseen. */
const BLANK = '';

const set = (path: KeyPath, value?: Value): void => void change((each) => each.set(path, value));
const textOf = (event: Event): string => (event.target as HTMLInputElement).value;

/** The forms that fit on one line share a field. Each other form has its own. */
function variantsOf(schema: FormSchema): FormSchema[][] {
  const forms = formsOf(schema);
  return [forms.filter(isInline), ...forms.filter((form) => !isInline(form)).map((form) => [form])].filter(
    (each) => each.length > 0,
  );
}

function sourceName(type: string): string {
  const names: Record<string, string> = {
    ...{ road: t`Road`, network: t`Road network`, point: t`Point source`, area: t`Works area` },
    ...{ route: t`Route`, dust: t`Dust`, 'car-park': t`Car park` },
  };
  return `${type}: ${names[type] ?? ''}`;
}

function variantName([form]: FormSchema[]): string {
  const { properties, required, type } = form!;
  if (isInline(form!)) return t`as one line`;
  if (!properties) return type === 'array' ? t`list` : t`by name`;
  const tag = tagOf(form!);
  if (tag === 'type') return sourceName(String(properties.type!.const));
  return tag
    ? choicesOf(properties[tag]!).join(', ')
    : `{ ${(required ?? Object.keys(properties)).slice(0, 3).join(', ')} }`;
}

/** The start of a value in some form. A map keeps those of its keys that the form has. */
function startOf(form: FormSchema, before?: Value): Value | undefined {
  if (isInline(form)) return undefined;
  if (form.type === 'array') return [];
  const [tag, { properties = {} }] = [tagOf(form), form];
  const kept = entriesIn(before).filter(([key]) => key !== tag && Object.hasOwn(properties, key));
  return new Map<string, Value>([...(tag ? [[tag, choicesOf(properties[tag]!)[0]!] as const] : []), ...kept]);
}

function inlineField({ schema, path, value, isMember }: Field, forms: FormSchema[]): unknown {
  const [id, line, choices] = [keyText(path), lineOf(value), forms.flatMap(choicesOf).map(String)];
  const commit = (event: Event): void =>
    set(path, typedValue(textOf(event), formsOf(schema)) ?? (isMember ? BLANK : undefined));
  const ticks = forms.length === 1 && forms[0]!.type === 'array' ? choicesOf(memberOf(forms[0]!)!) : [];
  if (ticks.length > 0) {
    const ticked = Array.isArray(value) ? value : [];
    const toggle = (each: Value): void =>
      set(path, ticked.includes(each) ? ticked.filter((other) => other !== each) : [...ticked, each]);
    return html`<span class="ticks"
      >${ticks.map((each) => html`<label><input type="checkbox" .checked=${live(ticked.includes(each))} @change=${() => toggle(each)} />${each}</label>`)}</span
    >`;
  }
  const control = forms.every((form) => choicesOf(form).length > 0)
    ? html`<select id=${id} @change=${commit}>
        ${[...new Set(['', ...choices, line])].map((each) => html`<option .selected=${live(each === line)}>${each}</option>`)}
      </select>`
    : html`<input
          id=${id}
          list="${id} choices"
          autocomplete="off"
          .value=${typedField()?.id === id ? noChange : live(line)}
          @change=${commit}
        /><datalist id="${id} choices">${choices.map((each) => html`<option value=${each}></option>`)}</datalist>`;
  return html`${control}<span class="unit">${unitOf(schema)}</span>`;
}

function namedFields({ path, value }: Field, form: FormSchema): unknown {
  const [id, member] = [keyText(path), memberOf(form)!];
  const names = entriesIn(value).map(([name]) => name);
  const add = (event: Event): void => {
    const [name, start] = [textOf(event).trim(), startOf(variantsOf(member)[0]![0]!)];
    const input = event.target as HTMLInputElement;
    input.value = '';
    if (name === '' || names.includes(name)) return;
    change((each) => {
      // Once there are cases, only they are computed. What the scenario was until now stays as the first.
      if (id === 'cases' && names.length === 0) each.set([...path, t`base`], new Map());
      each.set([...path, name], start ?? BLANK);
    });
    if (isList(path)) select([...(path as string[]), name]);
    if (id === 'cases') update({ caseName: name, isCaseOnly: true });
    // Its field is drawn by then.
    if (document.activeElement === input)
      queueMicrotask(() => document.getElementById(keyText([...path, name]))?.focus());
  };
  const shown = (name: string): unknown =>
    isList(path)
      ? html`<button @click=${() => select([...(path as string[]), name])}>${name}</button>`
      : field({ schema: member, path: [...path, name], value: valueAt(value, [name]), isMember: true });
  return html`${names.map(shown)}<input
      class="new"
      id="${id} new"
      placeholder=${t`Add a name, then Enter`}
      aria-label=${t`Add a name, then Enter`}
      @change=${add}
    />`;
}

function innerFields(own: Field, form: FormSchema): unknown {
  const { path, value } = own;
  if (form.type === 'array') {
    const [items, member] = [Array.isArray(value) ? value : [], memberOf(form)!];
    return html`${items.map((each, i) => field({ schema: member, path: [...path, i], value: each, isMember: true }))}
      <button @click=${() => set(path, [...items, startOf(variantsOf(member)[0]![0]!) ?? BLANK])}>
        ${t`Add an item`}
      </button>`;
  }
  if (!form.properties) return namedFields(own, form);
  const tag = tagOf(form);
  return Object.entries(form.properties).map(([key, schema]) => {
    const child = valueAt(value, [key]);
    const isUnused = schema.substance !== undefined && !state.scene?.substances.includes(schema.substance);
    // The box of forms stands for a tag that has only one choice.
    if (key === tag ? choicesOf(schema).length === 1 : isUnused && child === undefined) return nothing;
    const isNeeded = form.required?.includes(key);
    return field({ schema, path: [...path, key], value: child, isNeeded });
  });
}

export function field(own: Field, isTop = false): unknown {
  const { schema, path, value, isNeeded, isMember } = own;
  const [id, key, variants] = [keyText(path), path.at(-1), variantsOf(schema)];
  const best = formsFor({ anyOf: variants.flat() }, value);
  const fitting = variants.filter((forms) => forms.some((form) => best.includes(form)));
  const forms = fitting.find((each) => each === variants[chosenForms.get(id) ?? -1]) ?? fitting[0] ?? variants[0];
  if (!forms) return nothing;
  const form = forms[0]!;
  const choose = (event: Event): void => {
    const index = (event.target as HTMLSelectElement).selectedIndex;
    chosenForms.set(id, index);
    const converted = key === 'at' || key === 'around' ? otherPosition(value) : undefined;
    const start = converted ?? startOf(variants[index]![0]!, value) ?? (isMember ? BLANK : undefined);
    set(path, start);
    const isLost =
      !converted &&
      differences(value, start).some((each) => valueAt(value, each) && (each.length === 0 || each[0] !== tagOf(form)));
    if (isLost) notify(t`What the new form has no place for was removed. Undo brings it back.`);
    // Another form may have been chosen with no change of the text.
    update();
  };
  const isAlwaysOpen = isNeeded || isTop || schema.substance !== undefined || id === 'cases';
  const isOpen = !isInline(form) && (value !== undefined || isAlwaysOpen);
  const isOwn = value !== undefined && statedAt(state.parsed.value, state.caseName, path) !== path;
  // Tab goes from one field that takes typing to the next, or a value would be typed into a box and lost.
  const tabIndex = isInline(form) ? -1 : 0;
  const button = (text: string, label: string, act: () => void): TemplateResult =>
    html`<button tabindex=${tabIndex} title=${label} aria-label="${label} ${id}" @click=${act}>${text}</button>`;
  return keyed(
    isTop ? '' : key,
    html`<div class="field">
      <div class="line">
        ${isTop ? nothing : html`<label for=${id}>${typeof key === 'number' ? key + 1 : key}${isNeeded ? html`<b title=${t`Required`}>*</b>` : nothing}</label>`}
        ${isOwn && isInline(form) ? html`<small class="own">${t`this case`}</small>` : nothing}
        ${isInline(form) ? inlineField(own, forms) : nothing}
        ${
          variants.length > 1
            ? html`<select class="form" tabindex=${tabIndex} aria-label="${t`Form of`} ${id}" @change=${choose}>
                ${variants.map((each) => html`<option .selected=${live(each === forms)}>${variantName(each)}</option>`)}
              </select>`
            : nothing
        }
        ${isInline(form) || isOpen ? nothing : button('＋', t`Add`, () => set(path, startOf(form)))}
        ${!isTop && (isMember || (isOpen && value !== undefined)) ? button('×', t`Remove`, () => set(path)) : nothing}
      </div>
      <small>${schema.description?.replaceAll('`', '')}</small>
      ${state.findings.filter((each) => each.key === id).map(({ isError, brief }) => html`<p class=${isError ? 'error' : 'warning'}>${brief}</p>`)}
      ${isOpen ? html`<div class=${isTop ? '' : 'inner'}>${innerFields(own, form)}</div>` : nothing}
    </div>`,
  );
}
