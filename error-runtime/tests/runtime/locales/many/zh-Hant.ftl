which = zh-Hant
