quota-spent = Your plan allows { $rows } rows in one export
    .title = Quota spent
