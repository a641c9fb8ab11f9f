which = zh
