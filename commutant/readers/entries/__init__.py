"""Step 4. From nested lists of cells to exact square matrices over a field, alone or in stacks."""
