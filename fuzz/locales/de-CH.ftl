m = de-CH
