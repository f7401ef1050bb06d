from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("prospecting", "0007_fill_for_undo")]

    operations = [migrations.RemoveField(model_name="economics", name="load")]
