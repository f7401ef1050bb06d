from importlib import import_module

from django.apps import AppConfig


class Prospecting(AppConfig):
    name = "prospecting"

    def ready(self) -> None:
        import_module("prospecting.checklists")
        import_module("prospecting.to_do")
