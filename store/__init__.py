"""The database: models, state changes and queries. All SQL is here."""
