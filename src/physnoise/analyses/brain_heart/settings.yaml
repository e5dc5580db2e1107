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
    changed:
      description: A change of coupling in one combination.
      type: object
      default: {}
      properties:
        repeats:
          description: Cohorts for each size of change, tested by rank correlation.
          type: integer
          minimum: 1
          default: 10
        mic_repeats:
          description: And for the change of 0.7 by MIC, which takes 200 times as long.
          type: integer
          minimum: 0
          default: 0
        permutations:
          description: In each test.
          type: integer
          minimum: 19
          default: 199
