which = nb
