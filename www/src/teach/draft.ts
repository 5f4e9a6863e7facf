/** The makings of a lesson, as src/web/session/draft.rs gives them. */
export interface Draft {
  scenario: { events?: object[] };
  changes: { label: string; event: object; made: boolean }[];
  states: [name: string, label: string, unit: string][];
  errors: [number, number];
  unit: string;
}
