# The one public subject of Zanetti et al. 2019, which is not on PhysioNet. Give this file after
# papers.yaml, once REST.csv, MENT.csv and GAME.csv are in data/stress-network/.
studies:
  stress:
    title: One subject at rest, in arithmetic and in a game
    credit: Antonacci et al. 2020 (Entropy 22:732), in the repository YuriAntonacci/ANN-GC-Toolbox.
    sheet: sheets/stress.tsv
    analyses:
      information: {blank_artefacts: false}
