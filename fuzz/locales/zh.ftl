m = zh
