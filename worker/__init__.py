"""The Celery application: claim a shard, compute it, commit it."""
