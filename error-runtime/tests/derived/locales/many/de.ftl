which = de
