which = pt
