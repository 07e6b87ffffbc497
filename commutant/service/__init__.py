"""Running jobs from one process: submitting and following them, with a private service if no broker is set."""
