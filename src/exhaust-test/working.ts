/** A number with its unit. */
interface Amount {
  value: number;
  unit: string;
}

/** An intermediate value. */
export interface WorkingStep extends Amount {
  /** The same in every language, such as `cold.dilution_factor`. */
  key: string;
  name: string;
  /** `recalled` where the procedure's text was illegible, and nothing else confirms the formula. */
  standing: 'read' | 'recalled';
}

/** A value held against the procedure's tolerance. */
export interface ToleranceCheck extends Amount {
  key: string;
  name: string;
  min?: number;
  max?: number;
  passed: boolean;
}

/** What a procedure gives. Emissions are by name: CO, THC, NMHC, NOx, CO2 and PM. */
export interface Outcome {
  cycle: string;
  emissions: Record<string, Amount>;
  /** An engine's fuel over its cycle, in g/kWh, where the record tells. */
  fuelConsumption?: Amount;
}

/** Collects a calculation's intermediate values and checks, in order. */
export class Working {
  constructor(
    readonly steps: WorkingStep[] = [],
    readonly checks: ToleranceCheck[] = [],
    private readonly prefix = '',
  ) {}

  /** The same working, with its keys under a part of the test such as `cold`. */
  within(part: string): Working {
    return new Working(this.steps, this.checks, `${this.prefix}${part}.`);
  }

  /** Shows a value, and gives it back. */
  show(key: string, name: string, value: number, unit = '', standing: WorkingStep['standing'] = 'read'): number {
    this.steps.push({ key: this.prefix + key, name, value, unit, standing });
    return value;
  }

  /** Holds a value against its limits, which it may equal. One that fails makes the test invalid. */
  check(key: string, name: string, value: number, unit: string, { min, max }: { min?: number; max?: number }): void {
    // 2.1 − 0.1 must not fail a limit of 2.
    const rounded = Number(value.toPrecision(12));
    this.checks.push({
      key: this.prefix + key,
      name,
      value,
      unit,
      min,
      max,
      passed: !(rounded < min!) && !(rounded > max!),
    });
  }
}
