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
    beats:
      description: Intervals in the segment.
      type: integer
      minimum: 50
      default: 10000
    allow_shorter:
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
        exact:
          description: Compute every permutation exactly, also those too far off to change the result.
          type: boolean
          default: false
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
