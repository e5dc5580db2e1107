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
    blank_artefacts:
      description: Replace bursts that hit several EEG bands at once by each band's median.
      type: boolean
      default: true
    log_power:
      description: Model the logarithm of band power, which is far less skewed. The paper does not.
      type: boolean
      default: false
information_experiments:
  description: Information dynamics on synthetic networks.
  type: object
  properties:
    links:
      description: How often each test flags an absent link, and finds a weak one.
      type: object
      default: {}
      properties:
        repeats: &repeats {description: Networks of each kind., type: integer, minimum: 1, default: 3}
    white_eeg:
      description: Storage and transfer in the bands of white noise, with and without artefacts.
      type: object
      default: {}
      properties:
        repeats: *repeats
