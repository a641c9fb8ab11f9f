m = zh-Hant
