from django.core.management import call_command

from windsite.jobs.kinds import chore


@chore
def clear_expired_sessions() -> None:
    call_command("clearsessions")
