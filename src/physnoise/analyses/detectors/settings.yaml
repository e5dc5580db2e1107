detectors:
  description: Score the R-peak detectors, and sleepecg's, against the sheet's `reference`.
  type: object
  properties:
    tolerance:
      description: Seconds within which a detected beat matches a reference one.
      type: number
      exclusiveMinimum: 0
      default: 0.15
