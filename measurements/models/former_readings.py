from django.db import models

from measurements.models.towers import Tower


class FormerReading(models.Model):
    """Where the rows of a file lay when it was withdrawn or deleted, so that their flags are on them if it returns.

    `timing` is a `store.timing.Timing`.
    """

    tower = models.ForeignKey(Tower, models.CASCADE, related_name="former_readings")
    checksum = models.CharField(max_length=64)
    timing = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tower", "checksum"], name="one_former_reading_per_file")]

    def __str__(self) -> str:
        return self.checksum
