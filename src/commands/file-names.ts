import type { Quantity } from '../assessment/quantities.js';
import { isFolderName } from '../scenario/load.js';

export function stemOf({ pollutant, period, statistic }: Omit<Quantity, 'unit'> & { statistic?: string }): string {
  return [pollutant, period === 'year' ? [] : period, statistic ?? []].flat().join('-');
}

/** Users' names as files in one folder. A name that cannot be a file's, or that clashes, is led by its number. */
export function fileNamesOf(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const folded = (name: string): string => name.normalize('NFC').toLowerCase();
  return names.map((name, i) => {
    let chosen = isFolderName(name)
      ? name
      : `${i + 1}-${[...name.replace(/[^\p{L}\p{N}-]/gu, '_')].slice(0, 40).join('')}`;
    while (taken.has(folded(chosen))) chosen = `${i + 1}-${chosen}`;
    taken.add(folded(chosen));
    return chosen;
  });
}
