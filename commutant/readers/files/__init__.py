"""Step 1. Files as bytes: opening and decoding them, telling their formats apart, and the binary formats."""
