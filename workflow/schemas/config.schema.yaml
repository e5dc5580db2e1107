$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [studies]
properties:
  seed:
    description: With each recording's name, it fixes every random draw.
    type: integer
    minimum: 0
    default: 1
  mirror:
    description: Where `physionet:` paths are fetched from. A URL or folder with PhysioNet's layout.
    type: string
    default: https://physionet.org/files
  allow_missing:
    description: Go on without records that the mirror lacks, and list them as excluded.
    type: boolean
    default: false
  threads:
    description: Threads for each noise job. Raise it when there are fewer recordings than cores.
    type: integer
    minimum: 1
    default: 1
  claims:
    description: The table of published claims to judge.
    type: string
  only:
    description: Run only these studies. Empty means all.
    type: array
    items: {type: string}
    default: []
  studies:
    description: The studies, by the name of their folder in `results/`.
    type: object
    minProperties: 1
    propertyNames: {pattern: "^[A-Za-z0-9][A-Za-z0-9_-]*$", not: {const: logs}}
    additionalProperties:
      type: object
      required: [analyses]
      properties:
        title:
          description: The study's heading in the report.
          type: string
        credit:
          description: Whose data these are, for the report.
          type: string
          default: ""
        sheet:
          description: The sheet of recordings, relative to the config file. Experiments need none.
          type: string
        exclude:
          description: Subjects or recordings to leave out.
          type: array
          items: {type: string}
          default: []
        conditions:
          description: Pieces to cut from each recording, by name. The first is the reference.
          type: object
          default: {}
          propertyNames: {minLength: 1}
          additionalProperties:
            type: object
            required: [from]
            properties:
              from:
                description: A regular expression on event labels, case ignored, or a number of seconds.
                type: [string, number]
                minLength: 1
              to:
                description: Likewise; the next such event ends the piece. Without `to` and `seconds`, the event's duration holds.
                type: [string, number]
                minLength: 1
              seconds:
                description: The length of the piece. With `to`, whichever comes first.
                type: number
                exclusiveMinimum: 0
              offset:
                description: Seconds from the event to the start of the piece. It may be negative.
                type: number
        covariates:
          description: Columns of the sheet that the models allow for. Text is a factor.
          type: array
          items: {type: string}
          uniqueItems: true
          default: []
        primary:
          description: The measures that the study is about. They are corrected together, and the others are called exploratory.
          type: array
          items: {type: string}
          uniqueItems: true
          default: []
        beats:
          description: How heartbeats are found and cleaned.
          type: object
          default: {}
          properties:
            detector:
              description: The R-peak detector.
              type: string
              enum: [pan-tompkins, template]
              default: pan-tompkins
            correct:
              description: Correct the beats. Fibrillation is never corrected.
              type: boolean
              default: true
            method:
              description: The correction, ours or that of Citi et al. (2012) as published.
              type: string
              enum: [two-sided, citi]
              default: two-sided
            flag_above:
              description: Flag a recording with more than this percentage corrected, or dropped.
              type: number
              minimum: 0
              default: 5
        simulate:
          description: How to make the sheet's `simulated:` recordings.
          type: object
          required: [model, sigma, seconds]
          properties:
            model:
              description: AR(7) heartbeats as WFDB beats (.atr) or waveforms (.hea), AR(2) EEG as EDF, or a network with known links as WFDB waveforms.
              type: string
              enum: [heart, eeg, network]
            sigma:
              description: The noise, in seconds (heart) or µV (eeg); the SD of the intervals (network).
              type: number
              exclusiveMinimum: 0
            seconds:
              description: The length of each recording.
              type: number
              minimum: 1
            spread:
              description: The SD of ln sigma between subjects.
              type: number
              minimum: 0
              default: 0.1
            coupling:
              description: In a network, the correlation over subjects of how much RR and alpha power fluctuate.
              type: number
              minimum: 0
              maximum: 1
              default: 0
            sites:
              description: In a network, the number of EEG channels.
              type: integer
              minimum: 1
              maximum: 5
              default: 5
            by_octave:
              description: In a network, subjects differ independently in each octave.
              type: boolean
              default: false
            event:
              description: A factor on sigma from the sheet's `simulated:` event, at half time, onwards.
              type: number
              exclusiveMinimum: 0
              default: 1
            groups:
              description: A factor on sigma for each group named.
              type: object
              additionalProperties: {type: number, exclusiveMinimum: 0}
              default: {}
            conditions:
              description: A factor on sigma for each condition named; in EEG, on frontal channels.
              type: object
              additionalProperties: {type: number, exclusiveMinimum: 0}
              default: {}
        analyses:
          description: The analyses to run, each with its settings.
          type: object
          # Its properties come from the settings.yaml in each analysis' folder.
