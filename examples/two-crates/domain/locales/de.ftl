out-of-stock = Nur noch { $left } auf Lager
