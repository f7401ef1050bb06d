from django.db import models
from django.urls import reverse

from prospecting.models.places import Site
from prospecting.workflows import STAGE_CHOICES
from windsite.accounts import roles
from windsite.accounts.models import Scoped


class Decision(Scoped):
    """It is never changed: a later one takes its place. `by` is a name, so that it outlives the account."""

    class Action(models.TextChoices):
        ADVANCE = "advance", "Advance to the next stage"
        HOLD = "hold", "Put on hold"
        RESUME = "resume", "Make it an ordinary active site again"
        PRIMARY = "primary", "Make primary"
        SECONDARY = "secondary", "Make secondary"
        ELIMINATE = "eliminate", "Eliminate"
        MOVE = "move", "Move to another stage"

    access = roles.PLANNING
    workspace_path = "site__workspace_id"

    site = models.ForeignKey(Site, models.CASCADE, related_name="decisions")
    action = models.CharField(max_length=20, choices=Action)
    reason = models.TextField(max_length=5000)
    by = models.CharField(max_length=150, editable=False)
    from_stage = models.CharField(max_length=30, choices=STAGE_CHOICES, editable=False)
    stage = models.CharField(
        max_length=30, choices=STAGE_CHOICES, blank=True, help_text="The stage after it. Given only to `move`."
    )
    figures = models.JSONField(editable=False, help_text="What was known on that day.")

    class Meta:
        ordering = ["-created_at", "id"]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.site}"

    @property
    def outcome(self) -> str:
        if self.stage != self.from_stage:
            return f"{'Advanced' if self.action == self.Action.ADVANCE else 'Moved'} to “{self.get_stage_display()}”"
        done = {"hold": "Put on hold", "resume": "Taken up again", "eliminate": "Eliminated"}
        return done.get(self.action, f"Made a {self.action} candidate")

    @property
    def overruled(self) -> list[str]:
        """What spoke against the site on the day that it was chosen or advanced."""
        favours = self.action in (self.Action.ADVANCE, self.Action.PRIMARY, self.Action.SECONDARY)
        return list(self.figures.get("objections") or self.figures.get("conflicts") or ()) if favours else []

    def get_absolute_url(self) -> str:
        return reverse("site-decisions", args=[self.site_id])
