hrv:
  description: The standard measures of heart rate variability, and the pulse arrival time.
  type: object
  properties:
    beats:
      description: If set, use this many intervals of each recording or condition, so that all have one length. A shorter one gets no values.
      type: integer
      minimum: 10
    detrend:
      description: Remove the trend by smoothness priors first, as Kubios does.
      type: boolean
      default: false
    lambda:
      description: The smoothness of that trend. 500 cuts at 0.035 Hz.
      type: number
      exclusiveMinimum: 0
      default: 500
    bands:
      description: In Hz. Infants and exercise need higher ones.
      type: object
      default: {}
      properties:
        vlf: {description: Very low frequencies., type: array, items: {type: number}, default: [0, 0.04]}
        lf: {description: Low frequencies., type: array, items: {type: number}, default: [0.04, 0.15]}
        hf: {description: High frequencies., type: array, items: {type: number}, default: [0.15, 0.4]}
