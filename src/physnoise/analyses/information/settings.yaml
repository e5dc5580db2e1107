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
