"""Statistical process control: capability indices, control charts and drift."""
