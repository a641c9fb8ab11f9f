not-found = No user { $arg0 }
