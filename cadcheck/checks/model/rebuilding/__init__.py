"""Running the user's script in worker processes, and gauging each assembly that it builds."""
