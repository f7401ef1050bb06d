from typing import Any

from django.contrib.auth.management import get_system_username
from django.contrib.auth.management.commands import changepassword

from windsite.accounts import passwords
from windsite.accounts.models import User


class Command(changepassword.Command):
    help = "Set a forgotten password. The user's sign-ins, API tokens and reset links end."

    def handle(self, *args: Any, **options: Any) -> str:
        name = options["username"] or get_system_username()
        super().handle(*args, **options | {"username": name})
        passwords.start_afresh(User.objects.get(username=name))
        return f"The password of {name} is changed. Their sign-ins, API tokens and reset links have ended."
