chaos:
  description: The 0-1 test with its controls, and the skeleton's Lyapunov exponent.
  type: object
  properties:
    beats:
      description: Intervals in the segment.
      type: integer
      minimum: 200
      default: 10000
    allow_shorter:
      description: Use the longest stretch of a recording that has no full segment.
      type: boolean
      default: true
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
    plant:
      description: Add chaos to each series, to learn the least share at which it would be found.
      type: boolean
      default: true
chaos_experiments:
  description: The tests for chaos on synthetic series.
  type: object
  properties:
    k_by_noise:
      description: K by system, kind of noise and its level.
      type: object
      default: {}
      properties:
        repeats: &repeats {description: Realisations., type: integer, minimum: 1, default: 2}
        samples: &samples {description: Samples in each., type: integer, minimum: 200, default: 1000}
    controls:
      description: K of series that are not chaotic.
      type: object
      default: {}
      properties:
        repeats: *repeats
        samples: *samples
    verdicts:
      description: The skeleton's verdict on five maps.
      type: object
      default: {}
      properties:
        repeats: {<<: *repeats, default: 1}
        samples: {<<: *samples, default: 2000}
    disguises:
      description: Its verdict on 218 kinds of series, also behind measurement noise or drift.
      type: object
      default: {}
      properties:
        repeats: {<<: *repeats, minimum: 0, default: 0}
        samples: {<<: *samples, default: 5000}
