# Outputs are written atomically, so whatever a killed run left unfinished can simply be redone.
rerun-incomplete: true
