from measurements.models import CleaningLog, Tower

SEGMENTS = {"cleaning-logs": CleaningLog}
MEASURING_PREFIXES = ("cleaning-logs/",)


def furnish(rows, mark):
    return [CleaningLog.objects.create(tower=rows[Tower], name=f"<i>{mark}-log")]


def body(rows, template):
    return {}
