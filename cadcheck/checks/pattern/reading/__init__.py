"""Reading a pattern's features, datum feature and inspection data from its entry."""
