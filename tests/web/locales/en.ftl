seat-taken = Seat { $number } is taken
