"""What fits and patterns share: the figures of one hole, pin, slot or rail."""
