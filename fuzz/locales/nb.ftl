m = nb
