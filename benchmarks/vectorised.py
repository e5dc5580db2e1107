"""Count the vector instructions in the compiled hot loops, on x86."""

import os
import re
import tempfile

# numba cannot show the assembly of code that it loaded from its cache.
folder = tempfile.TemporaryDirectory()
os.environ["NUMBA_CACHE_DIR"] = folder.name

import numpy as np  # noqa: E402

import physnoise  # noqa: E402
from physnoise.measures.apen import dense, diagonal, probe, sparse, windows  # noqa: E402
from physnoise.measures.apen.profile import Templates  # noqa: E402
from physnoise.measures.mic import _best_score  # noqa: E402
from physnoise.measures.noise import local_fits  # noqa: E402

x = np.random.default_rng(0).random(3000)
physnoise.estimate_noise(x[:500])
physnoise.estimate_noise(x)
for share in (0.0, 0.1):
    Templates(x, 2).profile(10, share=share)
physnoise.estimate_noise(x, method="calibrated")
physnoise.track_noise(x[:160])
physnoise.mic(x[:99], x[1:100])
kernels = [dense._log_count_sums, probe.counts_around, sparse._log_count_sums, diagonal._advance]
kernels += [windows.window_profiles, windows._add_phi, local_fits._orthonormal, _best_score]
for kernel in kernels:
    assembly = "".join(kernel.inspect_asm().values())
    found = re.findall(r"\b(vp?(?:max|min|add|sub|mul)\w+)\s[^\n]*%[yz]mm", assembly)
    print(
        f"{kernel.__module__}.{kernel.__name__}: {len(found)}, of {', '.join(sorted(set(found)))}"
    )
