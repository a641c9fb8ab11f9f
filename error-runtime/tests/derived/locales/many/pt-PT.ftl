which = pt-PT
