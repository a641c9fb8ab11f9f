which = he
