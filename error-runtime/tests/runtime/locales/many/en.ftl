which = en
