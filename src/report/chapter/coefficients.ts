// Every built-in coefficient that the scenario relies on, with how far it has been verified.
import { substanceOf } from '../../../data/substances.js';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { type Block, type Coefficient, paragraph, table } from './blocks.js';
import { plantCoefficients } from './conditions.js';
import { descriptionsOf } from './sources/kinds.js';
import { vehicleCoefficients } from './sources/road/method.js';
import { terrainCoefficients } from './terrain.js';
import { dailyMethodsOf, distinct, no2MethodsOf, recordsOf } from './uses.js';

const numbersOf = (method: object): string =>
  Object.entries(method)
    .flatMap(([key, value]) => (typeof value === 'number' ? [`${key} = ${value}`] : []))
    .join(', ');

function coefficientsOf(owner: Case): Coefficient[] {
  const ofKinds = (givesFall: boolean): Coefficient[] =>
    descriptionsOf([owner], givesFall).flatMap(({ coefficients }) => coefficients(owner));
  return [
    ...ofKinds(false),
    ...vehicleCoefficients(owner),
    ...owner.emitted
      .filter((each) => substanceOf(each, owner).form === 'gas' && owner.perGram[each])
      .map((each): Coefficient => [
        t`${each}: ml in one gram`,
        String(owner.perGram[each]!.value),
        owner.perGram[each]!.standing,
      ]),
    ...ofKinds(true),
    ...recordsOf(owner)
      .filter(({ hasRecalled }) => hasRecalled)
      .map(({ name }): Coefficient => [
        t`Exhaust test: ${name}`,
        t`The formulas so marked in its calculation`,
        'recalled',
      ]),
    ...no2MethodsOf(owner)
      .filter(({ method }) => method.method !== 'ratio')
      .map(({ method }): Coefficient => [
        `${t`NO2 from NOx`} (${method.method})`,
        method.method === 'exponential' ? 'α, β, γ' : numbersOf(method),
        method.standing,
      ]),
    ...plantCoefficients(owner),
    ...terrainCoefficients(owner),
    ...dailyMethodsOf(owner).map(({ pollutant, method }): Coefficient => [
      t`${pollutant}: the daily value (${method.method})`,
      numbersOf(method),
      method.standing,
    ]),
  ];
}

export function coefficientBlocks(cases: readonly Case[]): Block[] {
  const names = { recalled: t`Recalled`, read: t`Read elsewhere`, checked: t`Reproduces results` };
  const used = distinct(cases, coefficientsOf).map(({ item }) => item);
  const rows = Object.entries(names).flatMap(([standing, label]) =>
    used.filter((row) => row[2] === standing).map(([name, value]) => [name, value, label]),
  );
  if (rows.length === 0) return [];
  return [
    paragraph(
      t`The program's built-in coefficients were not taken from the manuals themselves. The table lists each one that this prediction uses, least verified first. Those that the scenario states or fits are left out. Check them against the manuals before this chapter is signed.`,
    ),
    ...table({
      topic: t`Coefficients`,
      caption: t`Built-in coefficients used, and their standing`,
      headings: [t`Coefficient`, t`Value`, t`Standing`],
      rows,
      notes: [
        t`${names.recalled}: the usual form, not compared with any text.`,
        t`${names.read}: printed in a published assessment or on a public page.`,
        t`${names.checked}: gives the numbers that a published assessment prints.`,
      ],
    }),
  ];
}
