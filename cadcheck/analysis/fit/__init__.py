"""A hole and a pin, or a slot and a rail: boundaries, play and unknown limits."""
