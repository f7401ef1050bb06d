from collections.abc import Iterator
from copy import copy
from dataclasses import fields
from typing import Any

from django import forms

from measurements.analysis.errors import BadOption
from prospecting.grounds import Grounds
from prospecting.methods.controller import Controller
from prospecting.methods.losses import LOSSES, MOST_LOSS, WAKE, default_losses
from prospecting.methods.uncertainty import MOST_ERROR, TERMS
from prospecting.models import Assessment, Layout
from windsite.pages import ScopedForm

_SHARES: dict[str, tuple[Any, float]] = {"losses": (LOSSES, MOST_LOSS), "uncertainties": (TERMS, MOST_ERROR)}


class AssessmentForm(ScopedForm):
    """Losses and uncertainties are entered in per cent. An empty field takes its default."""

    one_of_a_kind = True
    turbine = forms.ChoiceField(required=False, help_text="By default the generic one nearest the plan's rotor.")

    class Meta:
        model = Assessment
        fields = ["layout", "turbine", "hub_height_m", "machines", "shear_exponent", "air_density_kgm3"]

    def __init__(self, data: Any, grounds: Grounds) -> None:
        # A copy, because a form lays even its faulty values over its row.
        super().__init__(data, instance=copy(grounds.assessment))
        turbine: Any = self.fields["turbine"]
        turbine.choices = [("", "Default"), *((key, machine.name) for key, machine in grounds.library.items())]
        layout: Any = self.fields["layout"]
        layout.queryset = Layout.objects.filter(site=self.instance.site).only("name", "site")
        layout.empty_label = "No layout"
        self.fields["machines"].required = False
        self.fields["hub_height_m"].widget.attrs["placeholder"] = f"{grounds.evidence.hub_height_m:g}"
        defaults = self._defaults()
        for name, (kinds, most) in _SHARES.items():
            for key, kind in kinds.items():
                given, default = getattr(self.instance, name).get(key), defaults[name].get(key)
                of_speed = " of speed" * (name == "uncertainties" and kind.of_speed)
                self.fields[f"{name}_{key}"] = forms.FloatField(
                    label=f"{kind.title} (%{of_speed})",
                    help_text=kind.covers,
                    required=False,
                    min_value=0,
                    max_value=round(100 * most),
                    initial=None if given is None else float(f"{100 * given:.10g}"),
                    widget=forms.NumberInput({} if default is None else {"placeholder": f"{100 * default:.2g}"}),
                )
        for setting in fields(Controller):
            self.fields[f"controller_{setting.name}"] = forms.FloatField(
                label=setting.metadata["label"],
                required=False,
                min_value=setting.metadata["low"],
                max_value=setting.metadata["high"],
                initial=self.instance.controller.get(setting.name),
                widget=forms.NumberInput({"placeholder": setting.default}),
            )

    def groups(self) -> Iterator[tuple[str, list[Any]]]:
        yield "Plant and air", [self[name] for name in self.Meta.fields]
        for name, title in (("losses", "Losses"), ("uncertainties", "Standard errors")):
            yield title, [self[f"{name}_{key}"] for key in _SHARES[name][0]]
        yield "Controller, for one- or two-minute data", [each for each in self if each.name.startswith("controller_")]

    def clean_machines(self) -> int:
        return 1 if self.cleaned_data["machines"] is None else self.cleaned_data["machines"]

    def clean(self) -> dict[str, Any]:
        for name, (kinds, _) in _SHARES.items():
            entered = {key: self.cleaned_data.get(f"{name}_{key}") for key in kinds}
            setattr(self.instance, name, {key: value / 100 for key, value in entered.items() if value is not None})
        settings = {each.name: self.cleaned_data.get(f"controller_{each.name}") for each in fields(Controller)}
        self.instance.controller = {name: value for name, value in settings.items() if value is not None}
        try:
            Controller(**self.instance.controller)
        except BadOption as error:
            self.instance.controller = {}
            self.add_error(f"controller_{error.option}", str(error))
        return self.cleaned_data

    def _defaults(self) -> dict[str, dict[str, float]]:
        """Those of the uncertainties are known only from a result."""
        budget = [term for term in (self.instance.result or {}).get("budget", []) if term["source"] == "default"]
        errors = {t["key"]: t["energy_share"] if t["speed_share"] is None else t["speed_share"] for t in budget}
        losses = default_losses(self.instance.machines)
        if self.instance.layout_id:
            del losses[WAKE]
        return {"losses": losses, "uncertainties": errors}
