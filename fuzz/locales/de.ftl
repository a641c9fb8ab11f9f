m = de
