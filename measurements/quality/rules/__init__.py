"""The automatic flags."""

from measurements.analysis.record import Record
from measurements.quality.findings import SHADOW, Findings
from measurements.quality.rules import (
    dead_vane,
    disagreement,
    icing,
    inconsistent,
    out_of_range,
    shadow,
    spike,
    stuck,
    vanes_apart,
)
from measurements.quality.rules.mast import Mast

# Raised when a rule or a default threshold changes, so that stored results are computed again.
VERSION = 3

# Each relies on those before it: icing on a working thermometer, shadow on a working vane, disagreement on shadow.
STEPS = (
    ("range", out_of_range.find),
    ("stuck", stuck.of_air),
    ("icing", icing.stopped),
    ("stuck", stuck.of_wind),
    ("stuck", dead_vane.find),
    ("spike", spike.find),
    ("inconsistent", inconsistent.find),
    ("disagreement", vanes_apart.find),
    (SHADOW, shadow.find),
    ("icing", icing.slowed),
    ("icing", icing.beside_iced_cups),
    ("disagreement", disagreement.of_cups),
)


def find(record: Record) -> Findings:
    """Thresholds and booms come from `record.setup`. A model has no sensors, so only its range is checked."""
    mast = Mast(record)
    for reason, rule in STEPS[:1] if record.setup.modelled else STEPS:
        if mast.size and mast.limits[f"find_{reason}"]:
            for key, rows in rule(mast).items():
                mast.flag(key, reason, rows)
    return mast.findings
