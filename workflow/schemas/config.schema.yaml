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
              description: Run the point-process correction. It never runs on labelled fibrillation.
              type: boolean
              default: true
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
          properties:
            heart_noise:
              description: Noise in one segment of heartbeat intervals.
              type: object
              properties:
                m: &m
                  description: The embedding dimension.
                  type: integer
                  minimum: 1
                  maximum: 20
                  default: 2
                window: &window
                  description: If set, the calibrated estimate is the median over windows of this many samples, not the RMS over all.
                  type: integer
                  minimum: 100
                every_segment:
                  description: Also estimate every other eligible segment, and redo the group tests.
                  type: boolean
                  default: true
                beats: &beats
                  description: Intervals in the segment.
                  type: integer
                  minimum: 50
                  default: 10000
                allow_shorter: &allow_shorter
                  description: Use the longest stretch of a recording that has no full segment.
                  type: boolean
                  default: true
                surrogates: &surrogates
                  description: Surrogate tests of each estimate.
                  type: object
                  default: {}
                  properties:
                    count:
                      description: Surrogates of each kind. 0 turns the tests off.
                      type: integer
                      minimum: 0
                      default: 50
                    kinds:
                      description: The kinds of surrogate.
                      type: array
                      items: {type: string, enum: [permutation, iaaft]}
                      uniqueItems: true
                      default: [permutation]
                    recordings:
                      description: Test only recordings that match one of these patterns.
                      type: array
                      items: {type: string}
                      default: ["*"]
                    channels:
                      description: Test only channels that match one of these patterns.
                      type: array
                      items: {type: string}
                      default: ["*"]
            eeg_noise:
              description: Noise in each EEG channel.
              type: object
              properties:
                m: {<<: *m, default: 5}
                window: *window
                seconds:
                  description: The length taken from the middle of the recording.
                  type: number
                  exclusiveMinimum: 0
                  default: 60
                percentile:
                  description: The published estimator drops samples whose absolute value exceeds this percentile.
                  type: number
                  minimum: 50
                  maximum: 100
                  default: 98
                surrogates: *surrogates
            noise_over_time:
              description: Noise and standard HRV in sliding windows of heartbeats.
              type: object
              properties:
                m: {<<: *m, maximum: 10}
                window:
                  description: Intervals in a window.
                  type: integer
                  minimum: 50
                  default: 150
                step:
                  description: Intervals between windows.
                  type: integer
                  minimum: 1
                  default: 1
                drop_doubtful:
                  description: Leave out implausible and abnormal intervals.
                  type: boolean
                  default: true
                estimators:
                  description: The noise estimators.
                  type: array
                  items: {type: string, enum: [published, calibrated]}
                  minItems: 1
                  uniqueItems: true
                  default: [published, calibrated]
                events:
                  description: For each name, a regular expression that finds its onsets' labels. Case is ignored.
                  type: object
                  additionalProperties: {type: string, format: regex}
                  default: {}
                before:
                  description: Seconds of a trial before its onset.
                  type: number
                  minimum: 1
                  default: 60
                after:
                  description: Seconds of a trial after its onset.
                  type: number
                  minimum: 1
                  default: 180
                compare:
                  description: The seconds before the onset, and at the trial's end, that are compared.
                  type: number
                  minimum: 1
                  default: 15
            noise_experiments:
              description: Both estimators on synthetic series with known noise.
              type: object
              properties:
                levels:
                  description: Five noise levels on three systems.
                  type: object
                  default: {}
                  properties:
                    repeats: &repeats {description: Realisations., type: integer, minimum: 2, default: 5}
                    samples: &samples {description: Samples in each., type: integer, minimum: 100, default: 1000}
                radius_step:
                  description: The radius step, on series up to this length.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 2}
                    samples: {<<: *samples, default: 500}
                length:
                  description: Series from 100 samples up to this length.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 5}
                    samples: {<<: *samples, default: 1000}
                complexity:
                  description: The same noise on a periodic and a chaotic map.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 10}
                    samples: {<<: *samples, default: 1000}
                noise_free:
                  description: Maps without noise.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 5}
                    samples: {<<: *samples, default: 1000}
                rounding:
                  description: Beat times rounded to a clock.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 3}
                    samples: {<<: *samples, default: 1000}
                stepped:
                  description: Noise in four steps.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 6}
                    samples: {<<: *samples, default: 2000, minimum: 1600}
                    step: &step {description: Samples between windows., type: integer, minimum: 1, maximum: 100, default: 50}
                staircase:
                  description: Noise in twenty steps.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 5}
                    samples: {<<: *samples, default: 4000, minimum: 1600}
                    step: *step
                switch:
                  description: A switch from periodic to chaotic.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, default: 6}
                    samples: {<<: *samples, default: 1600, minimum: 1600}
                    step: *step
            chaos:
              description: The 0-1 test with its controls, and the skeleton's Lyapunov exponent.
              type: object
              properties:
                beats: {<<: *beats, minimum: 200}
                allow_shorter: *allow_shorter
                whole:
                  description: Use all normal-to-normal intervals, not one segment.
                  type: boolean
                  default: false
                kappa:
                  description: The factor on the 0-1 test's noise term. It was fitted to the paper's tables.
                  type: number
                  minimum: 0
                  default: 0.03
                surrogates:
                  description: IAAFT surrogates whose K is reported.
                  type: integer
                  minimum: 0
                  default: 5
            chaos_experiments:
              description: The tests for chaos on synthetic series.
              type: object
              properties:
                k_by_noise:
                  description: K by system, kind of noise and its level.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, minimum: 1, default: 2}
                    samples: {<<: *samples, minimum: 200, default: 1000}
                controls:
                  description: K of series that are not chaotic.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, minimum: 1, default: 2}
                    samples: {<<: *samples, minimum: 200, default: 1000}
                verdicts:
                  description: The skeleton's verdict on five maps.
                  type: object
                  default: {}
                  properties:
                    repeats: {<<: *repeats, minimum: 1, default: 1}
                    samples: {<<: *samples, minimum: 200, default: 2000}
            information:
              description: Information storage and transfer between heart, breathing, pulse and EEG bands.
              type: object
              properties:
                seconds:
                  description: The length of the window, taken as near the middle as the signals allow.
                  type: integer
                  minimum: 20
                  default: 300
                site:
                  description: The EEG channel. Without it, the first live one is used.
                  type: string
                  default: F3
                order:
                  description: The order of the VAR model. 0 lets AIC choose.
                  type: integer
                  minimum: 0
                  default: 0
            brain_heart:
              description: Multifractal coupling between EEG bands and a point-process model of the heartbeat.
              type: object
              properties:
                seconds:
                  description: The length taken from the middle of every recording. Shorter ones are left out.
                  type: number
                  minimum: 30
                  default: 180
                permutations:
                  description: Of subjects, in each test.
                  type: integer
                  minimum: 19
                  default: 999
                paired:
                  description: Use only subjects that have every condition.
                  type: boolean
                  default: false
                cleaning:
                  description: The steps of EEG cleaning, in their order.
                  type: object
                  default: {}
                  properties:
                    bad_channels:
                      description: Reject channels whose power is 3 SD off the others. Dead ones always are.
                      type: boolean
                      default: true
                    high_pass:
                      description: In Hz; 0 for none.
                      type: number
                      minimum: 0
                      default: 0.5
                    low_pass:
                      description: In Hz; 0 for none.
                      type: number
                      minimum: 0
                      default: 100
                    line:
                      description: The mains frequency, removed with its double; 0 for none.
                      type: number
                      minimum: 0
                      default: 50
                    wavelet_ica:
                      description: The paper's wavelet-ICA. It also removes much clean EEG.
                      type: boolean
                      default: false
                    reject_components:
                      description: Remove ICA components of eyes, heart and muscle.
                      type: boolean
                      default: true
                    interpolate:
                      description: Interpolate bad channels, rather than drop them.
                      type: boolean
                      default: true
                    average_reference:
                      description: Subtract the mean of all channels.
                      type: boolean
                      default: true
                point_process:
                  description: The heartbeat model.
                  type: object
                  default: {}
                  properties:
                    centred:
                      description: Fit on both sides of each time. A causal window needs `volterra_window` more seconds.
                      type: boolean
                      default: true
                    order:
                      description: Of the linear model. 0 chooses it by KS distance.
                      type: integer
                      minimum: 0
                      default: 9
                    volterra_orders:
                      description: The highest Laguerre index of the linear, quadratic and cubic terms. Empty chooses by KS distance.
                      type: array
                      items: {type: integer, minimum: 0}
                      maxItems: 3
                      default: [8, 2, 1]
                    window:
                      description: Seconds that the linear model is fitted to.
                      type: number
                      minimum: 20
                      default: 60
                    volterra_window:
                      description: The same for the nonlinear model.
                      type: number
                      minimum: 20
                      default: 90
                    bands:
                      description: LF and HF, in Hz.
                      type: array
                      items: {type: array, items: {type: number, minimum: 0}, minItems: 2, maxItems: 2}
                      minItems: 2
                      maxItems: 2
                      default: [[0.04, 0.15], [0.15, 0.4]]
                leaders:
                  description: The multiscale features.
                  type: object
                  default: {}
                  properties:
                    p:
                      description: The exponent of the p-leaders.
                      type: number
                      minimum: 0.1
                      default: 1
                    gamma:
                      description: The order of fractional integration.
                      type: number
                      minimum: 0
                      default: 1
                    wavelet:
                      description: A Daubechies wavelet.
                      type: string
                      pattern: "^db([1-9]|10)$"
                      default: db3
            coupling_experiments:
              description: The tests of coupling on synthetic cohorts of 24 subjects.
              type: object
              properties:
                uncoupled:
                  description: False positives without any coupling.
                  type: object
                  default: {}
                  properties:
                    repeats:
                      description: Cohorts.
                      type: integer
                      minimum: 1
                      default: 20
                    channels:
                      description: EEG channels.
                      type: integer
                      minimum: 1
                      default: 19
                    permutations:
                      description: In each test.
                      type: integer
                      minimum: 19
                      default: 19
                planted:
                  description: Coupling in one band.
                  type: object
                  default: {}
                  properties:
                    repeats:
                      description: Cohorts.
                      type: integer
                      minimum: 1
                      default: 3
                    channels:
                      description: EEG channels.
                      type: integer
                      minimum: 1
                      default: 1
                    permutations:
                      description: In each test.
                      type: integer
                      minimum: 19
                      default: 99
            hrv:
              description: Mean interval, SDNN, RMSSD, LF and HF, and the pulse arrival time.
              type: object
            detectors:
              description: Score the R-peak detectors, and sleepecg's, against the sheet's `reference`.
              type: object
              properties:
                tolerance:
                  description: Seconds within which a detected beat matches a reference one.
                  type: number
                  exclusiveMinimum: 0
                  default: 0.15
