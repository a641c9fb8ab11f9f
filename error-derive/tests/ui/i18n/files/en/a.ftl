twice = First
colon: Text
