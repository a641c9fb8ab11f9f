which = fr
