import { axesOf, type Axis } from '../assessment/axis.js';
import type { AssessOptions, CaseResult } from '../assessment/case-result.js';
import { givenLevels, type GridResult, mapsOf } from '../assessment/grid.js';
import { type Profile, profilesOf } from '../assessment/profile.js';
import { type Case, isOneHour } from '../scenario/model.js';
import { remembered } from '../tables/memo.js';
import { type Contour, contoursOf, sharedLevels } from './contours.js';
import type { Draw } from './drawing.js';
import { mapPicture } from './map/map.js';
import { Picture } from './picture.js';
import { hubsOf } from './sector-steps.js';

type Plotted = { profile: Profile; picture: Picture };

const levelsKey = ({ pollutant, period, statistic }: GridResult): string =>
  [pollutant, isOneHour(period), statistic].join();

/** The pictures that both `maps/` and the report hold. Each is made when it is first asked for. */
export class Figures {
  private readonly owners: Map<GridResult, Case>;

  constructor(
    cases: readonly CaseResult[],
    private readonly engine: AssessOptions,
    readonly draw: Draw,
  ) {
    this.owners = new Map(
      cases.flatMap(({ scenarioCase: owner, grids }) =>
        grids.flatMap((grid) => mapsOf(owner, grid)).map((each) => [each, owner] as const),
      ),
    );
  }

  /** Cases, seasons and conditions share the levels of one pollutant's statistic. */
  private readonly levels = remembered((key: string): Map<GridResult, number[]> => {
    const alike = [...this.owners.keys()].filter((each) => levelsKey(each) === key);
    const levels = sharedLevels(alike.map(({ contribution }) => contribution));
    return new Map(alike.map((each, i) => [each, levels[i]!]));
  });

  readonly contours = remembered((result: GridResult): Contour[] => {
    const owner = this.owners.get(result)!;
    const levels = givenLevels(owner, result) ?? this.levels(levelsKey(result)).get(result)!;
    return contoursOf(result.grid, result.contribution, levels, hubsOf(owner, result));
  });

  readonly sheet = remembered((result: GridResult): Picture =>
    mapPicture(this.owners.get(result)!, result, this.contours(result)),
  );

  /** A map of half a page, unless the scenario chose its sheet. */
  forChapter(result: GridResult): Picture {
    const owner = this.owners.get(result)!;
    return owner.maps!.isSheetStated
      ? this.sheet(result)
      : mapPicture(owner, result, this.contours(result), { isForChapter: true });
  }

  readonly axes = remembered(async (result: CaseResult): Promise<{ axis: Axis; picture: Picture }[]> => {
    const axes = axesOf(result);
    if (axes.length === 0) return [];
    const { axisSvg } = await import('./plots/axis.js');
    return axes.map((axis) => ({ axis, picture: new Picture(axisSvg(result.scenarioCase, axis)) }));
  });

  readonly profiles = remembered(async (owner: Case): Promise<Plotted[]> => {
    const profiles = await profilesOf(owner, { ...this.engine, audit: undefined });
    if (profiles.length === 0) return [];
    const { profileSvg } = await import('./plots/profile.js');
    return profiles.map((profile) => ({ profile, picture: new Picture(profileSvg(owner, profile)) }));
  });
}
