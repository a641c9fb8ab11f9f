# This translation is model-written.

seat-taken = El asiento { $number } está ocupado
