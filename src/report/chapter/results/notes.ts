import { isFall } from '../../../../data/substances.js';
import { peaksBeyondGrid } from '../../../assessment/cautions.js';
import { listSome } from '../../../faults.js';
import { t } from '../../../language.js';
import { liesInCavity } from '../../../scenario/buildings.js';
import { GRID_MAXIMUM, isFumigation, isOnGrid, oneHourOf, PROJECT_MAXIMUM } from '../../../scenario/model.js';
import { originText, receptorName, stemOf } from '../../../wording/terms.js';
import { isOnCarriageway, MOST_RESULT_ROWS, type Row } from './rows.js';

export function originNotes(rows: readonly Row[]): string[] {
  const origins = [...new Set(rows.flatMap(({ result }) => (result.bearing ? originText(result.bearing) : [])))];
  return origins.length > 0 ? [t`A maximum's direction and distance are ${origins.join(t`, `)}.`] : [];
}

/** What a reader must know of some results. */
export function valueNotes(rows: readonly Row[]): string[] {
  const maxima = rows.filter(({ result }) => isOnGrid(result.receptor));
  const isCut = ({ owner, result, view }: Row): boolean =>
    view.all.grids.some((each) => {
      const own = result.receptor === GRID_MAXIMUM ? each : each.project;
      return stemOf(each) === stemOf(result) && peaksBeyondGrid(owner, own!);
    });
  const passesNox = ({ result, view }: Row): boolean => {
    const nox = view.all.results.find(
      (each) =>
        each.pollutant === 'NOx' &&
        each.receptor === result.receptor &&
        each.period === result.period &&
        each.x === result.x &&
        each.y === result.y,
    );
    return result.groups.some(({ value }, i) => value > 1.000001 * (nox?.groups[i]!.value ?? Infinity));
  };
  const inCavity = rows.filter(({ owner, result }) => !isFall(result.pollutant) && liesInCavity(owner, result));
  const leavesOut = ({ owner, result }: Row): boolean =>
    isFumigation(oneHourOf(owner, result.period) ?? {}) &&
    owner.roads.length + owner.points.filter(({ outlet }) => !outlet.stack).length > 0;
  const notes: [boolean, string][] = [
    [
      inCavity.length > 0,
      t`${listSome([...new Set(inCavity.map(({ result }) => receptorName(result)))])} lies in a building's cavity, which is not modelled, so the value there is rough.`,
    ],
    [rows.some(leavesOut), t`Fumigation counts stacks alone. The other sources are left out of it.`],
    ...originNotes(maxima).map((note): [boolean, string] => [true, note]),
    [
      rows.some(({ result }) => result.receptor === PROJECT_MAXIMUM),
      t`The project's maximum is where its own contribution is highest, outside any site boundary and off every carriageway.`,
    ],
    [
      maxima.some(
        ({ view, result }) =>
          !view.isWhole && result.groups.some(({ group, value }) => value > 0 && !view.groups.includes(group)),
      ),
      t`The maximum was sought for the case's factors together, so this factor's own may lie elsewhere.`,
    ],
    [maxima.some(isCut), t`A maximum lies on the grid's edge, so a higher value may lie outside the grid.`],
    [maxima.some(isOnCarriageway), t`A maximum lies on a carriageway, where the standards do not apply.`],
    [
      rows[0]!.result.pollutant === 'NO2' && rows.slice(0, MOST_RESULT_ROWS).some(passesNox),
      t`In clean air the conversion can give more NO2 than NOx. Its answer is kept, and errs on the high side.`,
    ],
  ];
  return notes.flatMap(([applies, note]) => (applies ? [note] : []));
}
