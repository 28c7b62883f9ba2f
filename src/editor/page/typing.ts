// The field whose keystrokes have not yet been committed. Nothing may write to it, or a digit would be lost unseen.
let field: HTMLInputElement | undefined;

addEventListener('input', ({ target }) => (field = target instanceof HTMLInputElement ? target : undefined), true);
for (const name of ['change', 'focusout']) addEventListener(name, () => (field = undefined), true);

export const typedField = (): HTMLInputElement | undefined => field;

/** Commits what has been typed, as leaving the field would. */
export function endTyping(): void {
  const own = field;
  own?.blur();
  own?.focus();
}
