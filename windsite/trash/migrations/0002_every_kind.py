from django.db import migrations, models


def guard_by_own_model(apps, _):
    apps.get_model("trash.Deleted").objects.update(guard=models.F("model"))


class Migration(migrations.Migration):
    dependencies = [
        ("trash", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="deleted",
            name="guard",
            field=models.CharField(default="", help_text="The model whose access it has.", max_length=100),
        ),
        migrations.AlterField(
            model_name="deleted",
            name="part_of",
            field=models.UUIDField(
                help_text="The id of the row that it belongs to, such as an upload's tower.", null=True
            ),
        ),
        migrations.RunPython(guard_by_own_model, migrations.RunPython.noop),
    ]
