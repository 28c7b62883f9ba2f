// The keys and values that may stand at the cursor, from the schema.
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { choicesOf, type FormSchema, formsFor, formsOf, memberOf, schemaAt } from '../schema-forms.js';
import { caseIn } from '../yaml/change.js';
import { Parsed } from '../yaml/parsed.js';
import { valueAt } from '../yaml/values.js';

const WORD = /[\p{L}\p{N}_.-]*/u;
/** Stands for the word at the cursor, so that the parser says where that is. */
const MARK = 'cursor';

export function completions(context: CompletionContext, root: FormSchema | undefined): CompletionResult | null {
  const { from, to } = context.matchBefore(WORD)!;
  if (!root || (from === to && !context.explicit)) return null;
  const [text, line] = [context.state.doc.toString(), context.state.doc.lineAt(to)];
  const [before, after] = [text.slice(line.from, from), text.slice(to, line.to)];
  if (/(^|\s)#/.test(before)) return null;
  const colon = before.trim() === '' && after.trim() === '' ? ': ' : '';
  const parsed = new Parsed(text.slice(0, from) + MARK + colon + text.slice(to));
  const { path: written, isKey } = parsed.pathTo(from);
  const isInCase = written[0] === 'cases' && written.length > 2;
  const [path, whole] = isInCase
    ? [written.slice(2), caseIn(parsed.value, String(written[1]))]
    : [written, parsed.value];

  if (!isKey) {
    const schema = schemaAt(root, whole, path);
    const forms = formsOf(schema).flatMap((form) => (form.type === 'array' ? formsOf(memberOf(form)!) : form));
    const labels = new Set(forms.flatMap(choicesOf).map(String));
    return { from, options: [...labels].map((label) => ({ label, info: schema.description })) };
  }
  const [parent, present] = [path.slice(0, -1), valueAt(parsed.value, written.slice(0, -1))];
  const forms = formsFor(schemaAt(root, whole, parent), valueAt(whole, parent));
  const keys = new Map(forms.flatMap(({ properties = {} }) => Object.entries(properties)));
  const options = [...keys]
    .filter(([key]) => valueAt(present, [key]) === undefined)
    .map(([label, { description }]) => ({
      label,
      info: description,
      apply: after.startsWith(':') ? label : `${label}: `,
    }));
  return { from, options };
}
