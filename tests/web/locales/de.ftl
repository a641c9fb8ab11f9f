# This translation is model-written.

seat-taken = Platz { $number } ist besetzt
