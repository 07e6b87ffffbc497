"""Step 3, for scripts and pasted sessions. Statements, and the names that they give to matrices, rings and numbers."""
