from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("checklists", "0001_initial"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="tick",
            options={"verbose_name": "checklist entry", "verbose_name_plural": "checklist entries"},
        ),
    ]
