"""Step 2. Text a line at a time: prompts, comments, continuation lines, and the plain table with its labels."""
