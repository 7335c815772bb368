/** What the built product made of one input. */
export interface Observed {
  readonly ms: number;
  /** What the user is told. */
  readonly told: string;
  /** What its processes printed, with the lines of the probe. */
  readonly output: string;
  /** Whether it went on as documented: as a rule, that the fault in `FAULTY` was found and no process died. */
  readonly wentOn: boolean;
}

export interface Trial {
  readonly input: string;
  /** What the refusal must say. */
  readonly cause: string;
  /** In place of the usual time, where the limit is itself a time. */
  readonly maxSeconds?: number;
  run(nodeOptions: string): Promise<Observed>;
}

export const BASE = { 'README.md': 'Shop\n' };
export const FAULTY_RULE = 'rethrow-loses-stack';

/** Goes with each input, to show that the rest is still reviewed. */
export const FAULTY = {
  'Billing.cs': `using System;
class Billing
{
    void Charge(Action pay)
    {
        try { pay(); }
        catch (Exception error) { Console.WriteLine(error); throw error; }
    }
}
`,
};
