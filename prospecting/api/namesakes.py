from rest_framework import serializers


def shown_name_field() -> serializers.CharField:
    return serializers.CharField(source="__str__", read_only=True, help_text="Its name, numbered among namesakes.")
