$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [recording, subject, path]
properties:
  recording:
    description: A name that is unique in the sheet.
    type: string
  subject:
    description: Who was recorded. Subjects are the unit of every test.
    type: string
  group:
    description: Compared between subjects.
    type: string
    default: all
  condition:
    description: Compared within subjects.
    type: string
    default: all
  path:
    description: The file, relative to the sheet, or `physionet:<set>/<version>/<file>`.
    type: string
  kind:
    description: What a table of numbers holds; `beats` are beat times, `signals` named waveforms, `series` the nodes of a network.
    type: string
    enum: [intervals, beats, ecg, signals, series]
  unit:
    description: The unit of the intervals, beat times or time column. `samples` needs `fs`.
    type: string
    enum: [s, ms, samples]
  column:
    description: The column of intervals or beat times, by name or by number from 1.
    type: string
  ecg:
    description: ECG channels by name or number, separated by commas, or `none`.
    type: string
  eeg:
    description: EEG channels, likewise.
    type: string
  eeg_unit:
    description: The unit of the EEG, where the file gives none or a wrong one.
    type: string
    pattern: "^[munµμ]?[vV]$"
  pulse:
    description: PPG or blood pressure channels, likewise.
    type: string
  breath:
    description: Breathing channels, likewise.
    type: string
  start:
    description: Seconds to skip.
    type: number
    minimum: 0
  stop:
    description: Seconds at which to stop. A negative value counts from the end.
    type: number
  fs:
    description: The sampling rate in Hz, where the file does not say.
    type: number
    exclusiveMinimum: 0
  rhythm:
    description: A WFDB annotation file with rhythm labels, where they are not in `path`.
    type: string
  events:
    description: A table of events with a time in seconds and a label, or WFDB annotations. It replaces the events inside `path`.
    type: string
  physio:
    description: Files recorded together with `path`, separated by semicolons. Their channels are added, and BIDS's `StartTime` aligns them.
    type: string
  reference:
    description: A file of true beats, for the `detectors` analysis.
    type: string
  edits:
    description: A table of decisions on beats, as `physnoise review` writes it. Without one, `edits/<study>/<recording>.tsv` applies if it exists.
    type: string
  correct:
    description: Whether to correct this recording's beats, whatever the study says.
    type: string
    enum: ["yes", "no"]
  note:
    description: Free text. The workflow ignores it, and any other column whose name starts with `note`. Further columns of your own, such as `age`, are allowed unless they look like a slip for one of these.
    type: string
