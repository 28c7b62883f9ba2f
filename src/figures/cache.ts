import type { AssessOptions } from '../assessment/assess.js';
import { givenLevels, type GridResult } from '../assessment/grid.js';
import { type Profile, profilesOf } from '../assessment/profile.js';
import type { Case } from '../scenario/model.js';
import { type Contour, contourLevels, contoursOf } from './contours.js';
import { mapPicture } from './map/map.js';
import { Picture } from './picture.js';

type Mapped = { contours: Contour[]; picture: Picture };
type Plotted = { profile: Profile; picture: Picture };

/** The pictures that both `maps/` and the report hold. Each is made when it is first asked for. */
export class Figures {
  private readonly maps = new Map<GridResult, Mapped>();
  private readonly plots = new Map<Case, Promise<Plotted[]>>();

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

  profiles(owner: Case): Promise<Plotted[]> {
    const plot = async (profile: Profile): Promise<Plotted> => ({
      profile,
      picture: new Picture((await import('./plots/profile.js')).profileSvg(owner, profile)),
    });
    if (!this.plots.has(owner))
      this.plots.set(
        owner,
        profilesOf(owner, { ...this.engine, audit: undefined }).then((all) => Promise.all(all.map(plot))),
      );
    return this.plots.get(owner)!;
  }
}
