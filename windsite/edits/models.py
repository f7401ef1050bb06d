from django.db import models


class Receipt(models.Model):
    """A request that may be sent again. `status` is empty until it has been answered."""

    key = models.CharField(max_length=64, help_text="A hash of its user, its address and its own key.")
    content = models.CharField(max_length=64, help_text="A hash of its fields and files.")
    made_a_row = models.BooleanField(default=False)
    status = models.PositiveSmallIntegerField(null=True)
    headers = models.JSONField(default=dict)
    body = models.BinaryField(null=True, help_text="The API's answer, unless that held a secret.")
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["key", "content"], name="one_receipt_for_a_request")]

    def __str__(self) -> str:
        return self.key
