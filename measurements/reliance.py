"""What a tower's figures rest on, and what rests on them."""

from measurements.models import Correction, Flag, LongTermAdjustment, Tower, Upload
from windsite.trash.reliance import rests_on

for _source, _way in ((Upload, "uploads"), (Flag, "flags"), (Correction, "corrections")):
    rests_on(Tower, _source, _way)
rests_on(LongTermAdjustment, Tower, "tower")
rests_on(LongTermAdjustment, Tower, "reference")
