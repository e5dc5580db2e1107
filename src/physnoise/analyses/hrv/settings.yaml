hrv:
  description: Mean interval, SDNN, RMSSD, LF and HF, and the pulse arrival time.
  type: object
