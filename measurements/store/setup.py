"""What people have said of a tower, as the numerical code takes it."""

from collections.abc import Iterable, Sequence

from django.db.models import Q

from measurements.analysis.setup import Calibration, ClockError, Decision, Setup, Turn
from measurements.models import Correction, Instrument, Tower


def setup_of(tower: Tower, instruments: Iterable[Instrument]) -> Setup:
    decided = tower.flags.filter(Q(automatic=True, dismissed=True) | Q(automatic=False, dismissed=False))
    decisions = [
        (flag.automatic, Decision(channel, flag.reason, **vars(period)))
        for flag in decided.defer("anchors")
        for channel, period in flag.in_force
    ]
    booms = {instrument.key: instrument.boom_deg for instrument in instruments}
    rows = tower.corrections.select_related("instrument").defer("anchors")
    corrections = [each for row in rows if row.has_effect for each in _numerical(row)]
    return Setup(
        calibrations=tuple(c for c in corrections if isinstance(c, Calibration)),
        turns=tuple(c for c in corrections if isinstance(c, Turn)),
        clock_errors=tuple(c for c in corrections if isinstance(c, ClockError)),
        flags=tuple(decision for automatic, decision in decisions if not automatic),
        dismissals=tuple(decision for automatic, decision in decisions if automatic),
        boom_deg={key: degrees for key, degrees in booms.items() if degrees is not None},
        thresholds=tower.thresholds,
        modelled=tower.modelled,
    )


def _numerical(row: Correction) -> Sequence[Calibration | Turn | ClockError]:
    if row.kind == row.Kind.CLOCK:
        return row.clock_errors
    if row.kind == row.Kind.CALIBRATION:
        settings = row.logger_slope, row.logger_offset, row.slope, row.offset
        return [Calibration(sensor, *settings, **vars(period)) for sensor, period in row.in_force]
    return [Turn(sensor, row.turn_deg, row.kind.replace("-", " "), **vars(period)) for sensor, period in row.in_force]
