"""Cuts jobs into shards, publishes them and recovers them."""
