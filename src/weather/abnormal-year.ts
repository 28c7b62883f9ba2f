import jStat from 'jstat';
import { mean, standardDeviation } from 'simple-statistics';

export const ALPHAS_PERCENT = [1, 2.5, 5] as const;

/** The hours of each direction or speed class: in the reference years, and in the year under test. */
export interface YearCounts {
  year: number;
  referenceYears: number[];
  classes: { name: string; reference: number[]; count: number }[];
}

export interface ClassTest {
  name: string;
  reference: number[];
  count: number;
  mean: number;
  deviation: number;
  /** Absent where the reference years are all alike and this one differs, which makes it infinite. */
  f0?: number;
  lower: number;
  upper: number;
  rejected: boolean;
}

/**
 * The abnormal-year test (異常年検定; NOx manual; checked). For n reference years with mean m and standard deviation S
 * (divided by n), F₀ = (n−1)/(n+1)·(x−m)²/S². The year is rejected where F₀ > F(1, n−1; α), that is, outside
 * m ± S·√((n+1)/(n−1)·F).
 */
export function testClass(counts: YearCounts['classes'][number], alphaPercent: number): ClassTest {
  const { reference, count } = counts;
  const n = reference.length;
  const [m, deviation] = [mean(reference), standardDeviation(reference)];
  const critical = jStat.centralF.inv(1 - alphaPercent / 100, 1, n - 1);
  const f0 = count === m ? 0 : (((n - 1) / (n + 1)) * (count - m) ** 2) / deviation ** 2;
  const reach = deviation * Math.sqrt(((n + 1) / (n - 1)) * critical);
  return {
    ...counts,
    mean: m,
    deviation,
    f0: Number.isFinite(f0) ? f0 : undefined,
    lower: m - reach,
    upper: m + reach,
    rejected: f0 > critical,
  };
}

export interface AbnormalYear {
  year: number;
  referenceYears: number[];
  alphaPercent: number;
  classes: ClassTest[];
}
