// The field whose keystrokes have not yet been committed. Nothing may write to it, or a digit would be lost unseen.
let typing: { field: HTMLInputElement; before: string } | undefined;

addEventListener(
  'beforeinput',
  ({ target }) => target instanceof HTMLInputElement && (typing ??= { field: target, before: target.value }),
  true,
);
for (const name of ['change', 'focusout']) addEventListener(name, () => (typing = undefined), true);

export const typedField = (): HTMLInputElement | undefined => typing?.field;

/** Commits what has been typed, as leaving the field would. */
export function endTyping(): void {
  const field = typedField();
  field?.blur();
  field?.focus();
}

export function cancelTyping(): void {
  if (typing) typing.field.value = typing.before;
  typing = undefined;
}
