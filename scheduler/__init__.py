"""Cuts jobs into tasks, hands out tickets for them and recovers them."""
