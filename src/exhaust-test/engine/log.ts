// A test cell's tables of numbers.
import { refuse } from '../../faults.js';
import { later, t } from '../../language.js';
import type { Cell } from '../../tables/cell.js';
import type { Inputs } from '../../tables/files.js';
import type { Columns } from '../../tables/headings.js';
import type { TableRef } from '../../tables/sheet.js';
import { readTable, type Table } from '../../tables/table.js';
import { KPA, PPM, PPM_CARBON } from '../amounts.js';
import { STANDARD_MOL_M3 } from './venturi.js';

interface Channel {
  names: string[];
  /** What turns each unit into the one that the calculations use, in which `min` and `max` are too. */
  units?: Record<string, number>;
  min: number;
  max: number;
}

const KG_S = { 'kg/h': 1 / 3600, 'kg/s': 1, 'g/s': 1e-3, 'kg/min': 1 / 60 };
const RPM = { rpm: 1, 'min-1': 1, 'r/min': 1, '1/min': 1 };
const MG = { mg: 1, g: 1000 };

// An analyser near zero may read a little below it.
const CHANNELS = {
  mode: { names: ['mode', 'モード'], min: 1, max: 8 },
  time: { names: ['time', '時間', '時刻'], units: { s: 1, 秒: 1 }, min: 0, max: 1e5 },
  speed: { names: ['speed', '回転速度', '回転数'], units: RPM, min: 0, max: 1e4 },
  torque: { names: ['torque', 'トルク'], units: { Nm: 1, 'N·m': 1, 'N・m': 1 }, min: -2e4, max: 2e4 },
  auxiliary: { names: ['auxiliary power', '補機動力'], units: { kW: 1 }, min: 0, max: 200 },
  humidity: { names: ['humidity', '絶対湿度'], units: { 'g/kg': 1 }, min: 0, max: 60 },
  fuel: { names: ['fuel flow', '燃料流量'], units: KG_S, min: 0, max: 0.1 },
  air: { names: ['air flow', '吸入空気流量'], units: KG_S, min: 1e-4, max: 3 },
  exhaust: { names: ['exhaust flow', '排出ガス流量'], units: KG_S, min: 1e-4, max: 3 },
  dilute: { names: ['dilute flow', '希釈排出ガス流量'], units: KG_S, min: 1e-3, max: 20 },
  tracer: { names: ['tracer', 'トレーサ濃度'], units: PPM, min: 0, max: 1e5 },
  CO2: { names: ['CO2'], units: { '%': 1e4, 'vol%': 1e4, ppm: 1 }, min: 100, max: 17e4 },
  CO: { names: ['CO'], units: PPM, min: -10, max: 5e4 },
  THC: { names: ['THC'], units: PPM_CARBON, min: -10, max: 2e4 },
  CH4: { names: ['CH4'], units: { ...PPM_CARBON, ppm: 1 }, min: -10, max: 2e4 },
  NOx: { names: ['NOx'], units: PPM, min: -10, max: 1e4 },
  tunnel: { names: ['tunnel flow', 'トンネル流量'], units: KG_S, min: 1e-6, max: 1 },
  tunnelAir: { names: ['dilution air flow', '希釈空気流量'], units: KG_S, min: 0, max: 1 },
  tunnelCo2: { names: ['tunnel CO2', 'トンネルCO2'], units: { '%': 1e4, ppm: 1 }, min: 100, max: 17e4 },
  sample: { names: ['filter sample', 'フィルタ通過質量'], units: { kg: 1, g: 1e-3 }, min: 1e-4, max: 50 },
  secondaryAir: { names: ['secondary air', '二次希釈空気質量'], units: { kg: 1, g: 1e-3 }, min: 0, max: 50 },
  before: { names: ['filter before', '捕集前質量'], units: MG, min: 10, max: 5000 },
  after: { names: ['filter after', '捕集後質量'], units: MG, min: 10, max: 5000 },
  reference: {
    names: ['reference flow', '基準流量'],
    units: { 'mol/s': 1, 'Nm3/s': STANDARD_MOL_M3, 'Nm3/min': STANDARD_MOL_M3 / 60 },
    min: 0.01,
    max: 1000,
  },
  pressure: { names: ['inlet pressure', '入口圧力'], units: KPA, min: 40, max: 120 },
  temperature: { names: ['inlet temperature', '入口温度'], units: { K: 1, '°C': 1 }, min: 250, max: 500 },
  drop: { names: ['pressure difference', '差圧'], units: KPA, min: 0.001, max: 39 },
  pump: { names: ['pump speed', 'ポンプ回転速度'], units: RPM, min: 10, max: 2e4 },
} satisfies Record<string, Channel>;

type ChannelKey = keyof typeof CHANNELS;

/** A table whose columns are read as numbers, in the units of the calculations. */
export class Log {
  private readonly read = new Map<ChannelKey, number[]>();

  constructor(
    readonly table: Table<ChannelKey>,
    /** The rows that count, in order. */
    public rows = table.rows,
  ) {}

  has(key: ChannelKey): boolean {
    return this.table.has(key);
  }

  /** Keeps some of the rows, in a new order. */
  choose(positions: number[]): void {
    this.rows = positions.map((i) => this.rows[i]!);
    for (const [key, values] of this.read)
      this.read.set(
        key,
        positions.map((i) => values[i]!),
      );
  }

  numbers(key: ChannelKey): number[] {
    if (!this.read.has(key)) this.read.set(key, this.parse(key));
    return this.read.get(key)!;
  }

  optional(key: ChannelKey): number[] | undefined {
    return this.has(key) ? this.numbers(key) : undefined;
  }

  cell(position: number, key: ChannelKey): Cell {
    return this.table.cell(this.rows[position]!, key);
  }

  /** A misspelt heading must not pass unnoticed. */
  warnOfUnread(inputs: Inputs): void {
    const { index, headings } = this.table.header;
    const known = Object.entries(index).flatMap(([key, at]) => (this.read.has(key as ChannelKey) ? [] : [at]));
    for (const { cell } of [...known, ...this.table.otherColumns()].map((at) => headings[at]!))
      inputs.warnings.add(
        cell.place,
        t`The column "${cell.written}" takes no part in this test's result.`,
        t`If it should, check its heading and the record's choices.`,
      );
  }

  private parse(key: ChannelKey): number[] {
    const { names, units, min, max }: Channel = CHANNELS[key];
    const remedy = (): string =>
      units
        ? t`Head it "${names[0]!}" with the unit that its values are in, in brackets: ${Object.keys(units).join(', ')}.`
        : t`Head a column "${names[0]!}".`;
    const heading = this.table.header.headings[this.table.header.index[key] ?? -1];
    if (!heading) refuse(this.table.place, t`This test needs a column of ${names.join(' / ')}.`, remedy());
    const [unit, factor] = units
      ? (Object.entries(units).find(([name]) => name === heading.unit) ??
        heading.cell.refuse(t`The heading "${heading.cell.written}" does not state its unit.`, remedy()))
      : ['', 1];
    const zero = unit === '°C' ? 273.15 : 0;
    return this.rows.map((row) => {
      const cell = this.table.cell(row, key);
      if (cell.blank) cell.refuse(t`It is missing.`, t`Give this column a number in every row.`);
      return zero + cell.numberIn(cell.text, later('value'), { min: min - zero, max: max - zero }, factor);
    });
  }
}

/** `required` are the columns by which the heading row is found. */
export async function readLog(ref: TableRef, required: ChannelKey[], inputs: Inputs): Promise<Log> {
  const columns = Object.entries<Channel>(CHANNELS).map(([key, { names, units }]) => [
    key,
    { names, units: units && Object.keys(units), optional: !required.includes(key as ChannelKey) },
  ]);
  return new Log(await readTable(ref, Object.fromEntries(columns) as Columns<ChannelKey>, inputs));
}
