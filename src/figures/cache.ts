import { axesOf, type Axis } from '../assessment/axis.js';
import type { AssessOptions, CaseResult } from '../assessment/case-result.js';
import { givenLevels, type GridResult } from '../assessment/grid.js';
import { type Profile, profilesOf } from '../assessment/profile.js';
import type { Case } from '../scenario/model.js';
import { remembered } from '../tables/memo.js';
import { type Contour, contourLevels, contoursOf } from './contours.js';
import { mapPicture } from './map/map.js';
import { Picture } from './picture.js';

type Mapped = { contours: Contour[]; picture: Picture };
type Plotted = { profile: Profile; picture: Picture };

/** The pictures that both `maps/` and the report hold. Each is made when it is first asked for. */
export class Figures {
  private readonly maps = new Map<GridResult, Mapped>();

  constructor(private readonly engine: AssessOptions) {}

  map(owner: Case, result: GridResult): Mapped {
    if (!this.maps.has(result)) {
      const contours = contoursOf(
        result.grid,
        result.contribution,
        givenLevels(owner, result) ?? contourLevels(result.contribution),
      );
      this.maps.set(result, { contours, picture: mapPicture(owner, result, contours) });
    }
    return this.maps.get(result)!;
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
