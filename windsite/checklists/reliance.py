"""An item that has an owner rests on that member."""

from windsite.accounts.models import Membership
from windsite.checklists.models import Tick
from windsite.trash.reliance import rests_on

rests_on(Tick, Membership, "owner__memberships")
