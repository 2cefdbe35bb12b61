"""How a sum of varying sizes is distributed, by formula, by convolution and by Monte Carlo."""
