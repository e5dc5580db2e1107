"""Where the electrodes are."""

from functools import cache
from typing import Any

import mne


@cache
def standard_montage() -> Any:
    # A spherical layout puts the outer ring of the 10-20 system on the outline of the head.
    known = mne.channels.get_builtin_montages()
    return mne.channels.make_standard_montage(
        "spherical_1005" if "spherical_1005" in known else "standard_1005"
    )
