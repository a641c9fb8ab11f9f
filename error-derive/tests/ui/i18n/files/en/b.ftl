twice = Second
