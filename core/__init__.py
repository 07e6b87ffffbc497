"""The mathematics: fields, forms, centralizers, families, kernels and checks. No Celery and no SQL."""
