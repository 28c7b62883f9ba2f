// Ground that rises between a source and a receptor.
import type { Release } from './release.js';

/** h in metres: the receptor's ground less the source's. Lower ground counts as level (ours), and so does unknown ground. */
export function groundRiseM(sourceGroundM: number | undefined, receptorGroundM: number | undefined): number {
  return receptorGroundM! > sourceGroundM! ? receptorGroundM! - sourceGroundM! : 0;
}

/** A plume's height above the receptor's own ground, in metres: He − (1 − T)·min(He, h) (read). */
export function heightOverGroundM(effectiveHeightM: number, riseM: number, pathCoefficient = 1): number {
  return effectiveHeightM - (1 - pathCoefficient) * Math.min(effectiveHeightM, riseM);
}

/** A release as a receptor on higher ground meets it. */
export function overGround(release: Release, riseM: number): Release {
  if (riseM === 0) return release;
  return { ...release, sourceHeightM: heightOverGroundM(release.sourceHeightM, riseM, release.pathCoefficient) };
}
