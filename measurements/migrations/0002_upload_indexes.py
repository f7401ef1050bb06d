from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("measurements", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="upload",
            index=models.Index(fields=["tower", "status"], name="uploads_by_status"),
        ),
        migrations.AddIndex(
            model_name="upload",
            index=models.Index(fields=["tower", "created_at"], name="uploads_by_time"),
        ),
    ]
