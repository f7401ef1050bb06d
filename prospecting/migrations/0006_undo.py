import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import windsite.fields


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_preferences"),
        ("prospecting", "0005_reports"),
    ]

    operations = [
        migrations.AddField(
            model_name="assessment",
            name="needs_layout",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="flowseries",
            name="number",
            field=models.PositiveIntegerField(default=1, editable=False, help_text="Among those of the same name."),
        ),
        migrations.AddField(
            model_name="layout",
            name="number",
            field=models.PositiveIntegerField(default=1, editable=False, help_text="Among those of the same name."),
        ),
        migrations.AddField(
            model_name="observation",
            name="by_position",
            field=models.BooleanField(
                default=False, editable=False, help_text="Nobody chose an area or a region for it."
            ),
        ),
        migrations.AddField(
            model_name="observation",
            name="follows_site",
            field=models.BooleanField(
                default=False,
                editable=False,
                help_text="It has no place of its own, and stands wherever its site does.",
            ),
        ),
        migrations.AddField(
            model_name="resourcemap",
            name="number",
            field=models.PositiveIntegerField(default=1, editable=False, help_text="Among those of the same name."),
        ),
        migrations.AddField(
            model_name="site",
            name="former_lands",
            field=models.JSONField(
                default=dict,
                editable=False,
                help_text="Under the id of each region or area that it was in, why it is not.",
            ),
        ),
        migrations.AddField(
            model_name="site",
            name="stages_left",
            field=models.JSONField(default=dict, editable=False, help_text="Its stage in each workflow that it left."),
        ),
        migrations.AddField(
            model_name="terrain",
            name="number",
            field=models.PositiveIntegerField(default=1, editable=False, help_text="Among those of the same name."),
        ),
        migrations.AddField(
            model_name="turbine",
            name="number",
            field=models.PositiveIntegerField(default=1, editable=False, help_text="Among those of the same name."),
        ),
        migrations.AlterField(
            model_name="observation",
            name="date",
            field=models.DateField(default=django.utils.timezone.localdate, validators=[windsite.fields.not_to_come]),
        ),
        migrations.CreateModel(
            name="FormerLand",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("name", models.CharField(max_length=200)),
                ("kind", models.CharField(help_text="`region` or `area`.", max_length=10)),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
                    ),
                ),
            ],
            options={
                "verbose_name": "deleted region or area",
                "verbose_name_plural": "deleted regions and areas",
                "ordering": ["name", "id"],
            },
        ),
        migrations.CreateModel(
            name="LoadRecord",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("facts", models.JSONField(editable=False)),
                (
                    "economics",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="load_record",
                        to="prospecting.economics",
                    ),
                ),
            ],
            options={
                "verbose_name": "load",
            },
        ),
    ]
