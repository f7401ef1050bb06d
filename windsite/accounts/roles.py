"""Who may do what."""

from dataclasses import dataclass

from django.db import models


class Role(models.TextChoices):
    OWNER = "owner"
    PLANNER = "planner"
    CONSULTANT = "consultant"
    VIEWER = "viewer"


ROLE_HELP = (
    "An owner does everything and manages members. A planner does all the work. A consultant works on towers, "
    "instruments and uploads, and sees no sites. A viewer reads."
)


def covers(role: str, other: str) -> bool:
    """Whether a role may do all that the other may. Of a consultant and a viewer, neither covers the other."""
    return role in (other, Role.OWNER) or (role == Role.PLANNER and other != Role.OWNER)


@dataclass(frozen=True)
class Access:
    read: tuple[Role, ...]
    write: tuple[Role, ...]

    def roles(self, write: bool) -> tuple[Role, ...]:
        return self.write if write else self.read


WORKSPACE = Access(read=tuple(Role), write=(Role.OWNER,))
MEMBERS = Access(read=(Role.OWNER,), write=(Role.OWNER,))
MEASUREMENTS = Access(read=tuple(Role), write=(Role.OWNER, Role.PLANNER, Role.CONSULTANT))
PLANNING = Access(read=(Role.OWNER, Role.PLANNER, Role.VIEWER), write=(Role.OWNER, Role.PLANNER))
