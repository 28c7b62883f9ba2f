import { STABILITIES } from '../../../../../data/weather.js';
import { releaseOf } from '../../../../dispersion/release.js';
import { t } from '../../../../language.js';
import { hasBuildingEffect } from '../../../../scenario/buildings.js';
import type { Case, Period, PointSource } from '../../../../scenario/model.js';
import type { Condition } from '../../../../weather/joint-frequency.js';
import { periodName, unitText } from '../../../../wording/terms.js';
import type { Block } from '../../blocks.js';
import { alikeSources, inputTable } from '../../by-case.js';
import { asGiven, type Cell, places } from '../../cells.js';
import { symbolOf } from '../../uses.js';

/** A building's effect depends on the wind's direction, so these are open ground's. */
function releaseRows(owner: Case, { name, outlet, joint }: PointSource): Cell[][] {
  const { oneHours, anemometerHeightM, coefficients } = owner;
  const rowsOf = (period: Period, weathers: readonly Omit<Condition, 'direction'>[], speedAtM: number): Cell[][] =>
    [...new Map(weathers.map((each) => [`${each.speedMS} ${each.stability} ${each.isDay}`, each])).values()]
      .sort((a, b) => a.speedMS - b.speedMS || STABILITIES.indexOf(a.stability) - STABILITIES.indexOf(b.stability))
      .map((weather) => {
        const { speedMS, sourceHeightM } = releaseOf(outlet, weather, speedAtM, coefficients.recalled);
        return [
          name,
          periodName(period),
          asGiven(weather.speedMS),
          weather.stability,
          weather.isDay ? t`by day` : t`by night`,
          places(speedMS, 2),
          places(sourceHeightM, 1),
        ];
      });
  return [
    ...rowsOf('year', joint, anemometerHeightM!),
    ...oneHours
      .filter(({ kind }) => !kind)
      .flatMap(({ period, weathers, speedAt }) =>
        rowsOf(period, weathers, speedAt === 'source' ? outlet.heightM : anemometerHeightM!),
      ),
  ];
}

export function stackTables(cases: readonly Case[]): Block[] {
  const stacksOf = ({ points }: Case): PointSource[] => points.filter(({ outlet }) => outlet.stack);
  return [
    ...inputTable(
      cases,
      {
        caption: t`Flue gas`,
        headings: [
          t`Source`,
          t`Wet gas (Nm³/h)`,
          t`Dry gas (Nm³/h)`,
          t`Actual oxygen (%)`,
          t`Reference oxygen (%)`,
          t`Temperature (°C)`,
          t`Heat (cal/s)`,
          t`Diameter (m)`,
          t`Exit speed (m/s)`,
        ],
        notes: cases.some(({ points }) => points.some(({ flueGas }) => flueGas?.oxygen))
          ? [
              t`A concentration at the reference oxygen On is emitted as dry gas × concentration × (21 − Os)/(21 − On), for the actual oxygen Os.`,
            ]
          : [],
      },
      (owner) =>
        stacksOf(owner).map(({ name, outlet, flueGas: { dryNm3S, oxygen } = {} }) => {
          const { gas, heatCalS, tip } = outlet.stack!;
          return [
            name,
            asGiven(gas && 3600 * gas.wetNm3S),
            ...[dryNm3S && 3600 * dryNm3S, oxygen?.actual, oxygen?.reference].map(asGiven),
            asGiven(gas?.celsius),
            places(heatCalS, 0),
            asGiven(tip?.diameterM),
            places(tip?.exitSpeedMS, 1),
          ];
        }),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Stated emissions`,
        caption: t`Emission of one stack, as stated`,
        headings: [t`Source`, t`Pollutant`, t`Value`],
      },
      ({ points, emitted }) =>
        alikeSources(
          points.map(({ name, flueGas }) => [
            name,
            emitted.flatMap((each) =>
              flueGas?.dryNm3S && flueGas.stated[each] !== undefined
                ? [[symbolOf(cases, each), unitText(String(flueGas.stated[each]))]]
                : [],
            ),
          ]),
        ),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Effective heights`,
        caption: t`Wind at the stack, and effective height`,
        mostRows: 0,
        notes: cases.some(hasBuildingEffect) ? [t`These are before any building's downdraft.`] : [],
        headings: [
          t`Source`,
          t`Period`,
          t`Wind speed (m/s)`,
          t`Stability`,
          t`Time of day`,
          t`Wind at the stack (m/s)`,
          t`Effective height (m)`,
        ],
      },
      (owner) => stacksOf(owner).flatMap((source) => releaseRows(owner, source)),
    ),
  ];
}
