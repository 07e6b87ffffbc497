"""The route of T. Wang, *Explicit Description of Centralizers for a Matrix* (arXiv:1910.13666), for any field."""
