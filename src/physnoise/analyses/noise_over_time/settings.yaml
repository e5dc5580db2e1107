noise_over_time:
  description: Noise and standard HRV in sliding windows of heartbeats.
  type: object
  properties:
    m:
      description: The embedding dimension.
      type: integer
      minimum: 1
      maximum: 10
      default: 2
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
