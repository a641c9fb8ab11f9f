which = en-GB
