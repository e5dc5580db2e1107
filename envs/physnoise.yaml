# No "nodefaults": conda 26.7 fetches it as a channel, and a mirror of conda-forge has none.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - arch==9.0.0
      - bioread==2025.5.2
      - edfio==0.4.18
      - fitdecode==0.11.0
      - h5py==3.16.0
      - jinja2==3.1.6
      - jsonschema==4.26.0
      - llvmlite==0.50.0
      - matplotlib==3.11.2
      - mne==1.13.2
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - pymatreader==1.3.2
      - pywavelets==1.9.0
      - pyxdf==1.17.5
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.17.1
      - statsmodels==0.15.0
      - wfdb==4.3.1
      - sleepecg==0.6.0
